import type { Clock } from '@xstate-elect/communicate';
import type { EventQueue, Task } from './event-queue';

interface Timer {
  readonly due: number;
  callback: (() => void) | undefined;
  task?: Task;
}

/** Rounding must not make a timer that is due look early for ever. */
const SLACK = 1e-6;

/** One machine's two clocks, which drift together. The wall clock may jump, and the monotonic one stops in sleep. */
export class DriftingClock implements Clock {
  readonly #queue: EventQueue;
  readonly #whenRunning: (act: () => void) => void;
  /** Its milliseconds in one true millisecond. Change it only with `adjust`. */
  rate = 1;
  readonly #timers = new Set<Timer>();
  #asleep = false;
  #since = 0;
  #mono = 0;
  #wall: number;

  constructor(queue: EventQueue, whenRunning: (act: () => void) => void, epoch = 0) {
    this.#wall = epoch;
    this.#queue = queue;
    this.#whenRunning = whenRunning;
  }

  soon(task: () => void): void {
    task();
  }

  now(): number {
    return this.#asleep ? this.#mono : this.#mono + (this.#queue.now - this.#since) * this.rate;
  }

  wall(): number {
    return this.#wall + (this.#queue.now - this.#since) * this.rate;
  }

  setTimeout(callback: () => void, delay: number): unknown {
    const timer: Timer = { due: this.now() + delay, callback };
    this.#timers.add(timer);
    this.#schedule(timer);
    return timer;
  }

  clearTimeout(handle: unknown): void {
    const timer = handle as Timer | undefined;
    if (!timer?.task) return;
    this.#timers.delete(timer);
    timer.callback = undefined;
    timer.task.act = undefined;
  }

  adjust(change: { rate?: number; asleep?: boolean; jump?: number; reboot?: boolean }): void {
    this.#mono = change.reboot ? 0 : this.now();
    this.#wall = this.wall() + (change.jump ?? 0);
    this.#since = this.#queue.now;
    const isMuchFaster = (change.rate ?? 0) > 1.1 * this.rate;
    this.rate = change.rate ?? this.rate;
    this.#asleep = change.asleep ?? this.#asleep;
    if (change.reboot) this.#timers.clear();
    // A timer may be a little late, but not by as much as one that was planned on a far slower clock.
    for (const timer of isMuchFaster ? this.#timers : []) {
      if (timer.task) timer.task.act = undefined;
      this.#schedule(timer);
    }
  }

  #schedule(timer: Timer): void {
    const fire = (): void => {
      if (timer.callback && this.now() + SLACK < timer.due) this.#schedule(timer);
      else {
        const { callback } = timer;
        this.clearTimeout(timer);
        callback?.();
      }
    };
    const at = this.#queue.now + (timer.due - this.now()) / this.rate;
    timer.task = this.#queue.add(at, true, () => this.#whenRunning(fire));
  }
}

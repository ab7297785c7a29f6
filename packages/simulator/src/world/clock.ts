import type { Clock } from '@xstate-elect/communicate';
import type { Agenda, Task } from './agenda';

interface Timer {
  readonly due: number;
  callback: (() => void) | undefined;
  task?: Task;
}

/** Rounding must not make a timer that is due look early for ever. */
const SLACK = 1e-6;

/** One machine's two clocks, which drift together. The wall clock may jump, and the monotonic one stops in sleep. */
export class DriftingClock implements Clock {
  readonly #agenda: Agenda;
  readonly #whenRunning: (act: () => void) => void;
  #rate = 1;
  #asleep = false;
  #since = 0;
  #mono = 0;
  #wall = 0;

  constructor(agenda: Agenda, whenRunning: (act: () => void) => void) {
    this.#agenda = agenda;
    this.#whenRunning = whenRunning;
  }

  /** Its milliseconds in one true millisecond. */
  get rate(): number {
    return this.#rate;
  }

  now(): number {
    return this.#asleep ? this.#mono : this.#mono + (this.#agenda.now - this.#since) * this.#rate;
  }

  wall(): number {
    return this.#wall + (this.#agenda.now - this.#since) * this.#rate;
  }

  setTimeout(callback: () => void, delay: number): unknown {
    const timer: Timer = { due: this.now() + delay, callback };
    this.#wind(timer);
    return timer;
  }

  clearTimeout(handle: unknown): void {
    const timer = handle as Timer | undefined;
    if (!timer?.task) return;
    timer.callback = undefined;
    timer.task.act = undefined;
  }

  adjust(change: { rate?: number; asleep?: boolean; jump?: number; reboot?: boolean }): void {
    this.#mono = change.reboot ? 0 : this.now();
    this.#wall = this.wall() + (change.jump ?? 0);
    this.#since = this.#agenda.now;
    this.#rate = change.rate ?? this.#rate;
    this.#asleep = change.asleep ?? this.#asleep;
  }

  #wind(timer: Timer): void {
    const ring = (): void => {
      if (timer.callback && this.now() + SLACK < timer.due) this.#wind(timer);
      else timer.callback?.();
    };
    const at = this.#agenda.now + (timer.due - this.now()) / this.#rate;
    timer.task = this.#agenda.add(at, true, () => this.#whenRunning(ring));
  }
}

import { type Clock, systemClock } from '@xstate-elect/communicate';
import { isHidden } from './page';

interface Timer {
  readonly due: number;
  readonly callback: () => void;
}

const ALARM = 'onmessage=e=>setTimeout(()=>postMessage(0),e.data)';

/** Covers the rounding of the two clocks, so that an alarm never comes before its timer is due. */
const ALARM_MARGIN = 2;

/**
 * A hidden page's timers are slowed to as little as one a minute, but messages are not. So any message may fire the
 * timers that are due: a waiter's ping, or the alarm of a worker, whose timers keep their pace.
 */
export class TabClock implements Clock {
  readonly now = systemClock.now;
  readonly wall = systemClock.wall;
  readonly #timers = new Map<unknown, Timer>();
  /** Null if the page may have none. */
  #worker: Worker | null | undefined;

  setTimeout(callback: () => void, delay: number): unknown {
    const handle: unknown = setTimeout(() => this.#fire(handle), delay);
    this.#timers.set(handle, { due: this.now() + delay, callback });
    this.#setAlarm(delay);
    return handle;
  }

  clearTimeout(handle: unknown): void {
    this.#timers.delete(handle);
    clearTimeout(handle as number);
  }

  catchUp(): void {
    for (const [handle, { due }] of [...this.#timers]) if (due <= this.now()) this.#fire(handle);
  }

  /** For the timers that were set while the page was still visible. */
  setAlarms(): void {
    for (const { due } of this.#timers.values()) this.#setAlarm(due - this.now());
  }

  stopAlarms(): void {
    this.#worker?.terminate();
    this.#worker = null;
  }

  #fire(handle: unknown): void {
    const timer = this.#timers.get(handle);
    this.clearTimeout(handle);
    timer?.callback();
  }

  #setAlarm(delay: number): void {
    if (!isHidden()) return;
    if (this.#worker === undefined) this.#worker = this.#startWorker();
    this.#worker?.postMessage(delay + ALARM_MARGIN);
  }

  #startWorker(): Worker | null {
    const url = URL.createObjectURL(new Blob([ALARM], { type: 'text/javascript' }));
    try {
      const worker = new Worker(url);
      worker.onmessage = () => this.catchUp();
      return worker;
    } catch {
      // The page's content security policy forbids it. Pings remain.
      return null;
    } finally {
      URL.revokeObjectURL(url);
    }
  }
}

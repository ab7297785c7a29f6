import { type Clock, LIMITS, RefusedError } from '@xstate-elect/communicate';
import { captureContext } from './async-context';

/** While this many calls are running, more begin only a few in each turn of the event loop. */
const MOST_AT_ONCE = 256;
const EACH_TURN = 32;

/** Spreads out a burst of calls. To start thousands of statecharts in one turn would cost the process its leases. */
export class Pacing {
  readonly #clock: Clock;
  readonly #waiting = new Set<() => void>();
  readonly #next = this.#waiting.values();
  #running = 0;
  #timer: unknown;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Calls `begin` now or soon, in order, and settles as its promise does. */
  run<Result>(begin: () => Promise<Result>): Promise<Result> {
    if (this.#running < MOST_AT_ONCE && this.#waiting.size === 0) return this.#begin(begin);
    if (this.#waiting.size >= LIMITS.waiting) {
      return Promise.reject(new RefusedError(`too many calls at once: at most ${LIMITS.waiting} may wait their turn`));
    }
    const inContext = captureContext();
    this.#timer ??= this.#clock.setTimeout(() => this.#turn(), 0);
    return new Promise((resolve) => this.#waiting.add(() => resolve(inContext(() => this.#begin(begin)))));
  }

  #begin<Result>(begin: () => Promise<Result>): Promise<Result> {
    const end = (): number => this.#running--;
    const call = begin();
    this.#running++;
    call.then(end, end);
    return call;
  }

  #turn(): void {
    for (let left = Math.max(EACH_TURN, MOST_AT_ONCE - this.#running); left > 0 && this.#waiting.size > 0; left--) {
      const begin = this.#next.next().value as () => void;
      this.#waiting.delete(begin);
      begin();
    }
    this.#timer = this.#waiting.size > 0 ? this.#clock.setTimeout(() => this.#turn(), 0) : undefined;
  }
}

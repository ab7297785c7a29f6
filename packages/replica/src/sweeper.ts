import { type Clock, stamp } from '@xstate-elect/communicate';
import type { Chores } from './chores';
import { type Registers, SLICE } from './registers';
import type { Subscriptions } from './subscriptions';

const LONGEST_PERIOD = 1000;

/** Clears away what time has ended on a voting replica. It has a timer only while there is something left to end. */
export class Sweeper {
  readonly #clock: Clock;
  readonly #chores: Chores;
  readonly #registers: Registers;
  readonly #subscriptions: Subscriptions;
  readonly #forgetAfter: number;

  constructor(clock: Clock, chores: Chores, registers: Registers, subscriptions: Subscriptions, forgetAfter: number) {
    this.#clock = clock;
    this.#chores = chores;
    this.#registers = registers;
    this.#subscriptions = subscriptions;
    this.#forgetAfter = forgetAfter;
  }

  /** For after any change. */
  wake(): void {
    if (this.#chores.isBusy || (this.#subscriptions.isEmpty && !this.#registers.isAgeing)) return;
    this.#chores.runAfter(Math.min(LONGEST_PERIOD, this.#forgetAfter / 2), this.#sweep(), () => this.wake());
  }

  *#sweep(): Generator<void> {
    const clock = this.#clock;
    yield* this.#registers.expire(() => stamp(clock));
    while (this.#registers.forget(clock.now() - this.#forgetAfter)) yield;
    while (this.#subscriptions.sweep(clock.now(), SLICE)) yield;
  }
}

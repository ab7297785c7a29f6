import { asError, type Clock, inBackground } from '@xstate-elect/communicate';
import type { Journal } from './journal';

/** Long work that pauses after each slice. */
export type Chore = Iterator<void>;

/** Runs one chore at a time. Between its slices, the event loop turns and the disk catches up. */
export class Chores {
  readonly #clock: Clock;
  readonly #journal: Journal;
  readonly #fail: (error: Error) => void;
  #current: Chore | undefined;
  #timer: unknown;
  #isStopped = false;

  constructor(clock: Clock, journal: Journal, fail: (error: Error) => void) {
    this.#fail = fail;
    this.#clock = clock;
    this.#journal = journal;
  }

  get isBusy(): boolean {
    return this.#current !== undefined || this.#isStopped;
  }

  /** It takes the place of any chore that is under way. */
  run(chore: Chore, done: () => void): void {
    this.cancel();
    this.#current = chore;
    this.#step(done);
  }

  /** Waiting for it keeps no process alive. */
  runAfter(delay: number, chore: Chore, done: () => void): void {
    this.#current = chore;
    this.#timer = inBackground(this.#clock.setTimeout(() => this.#step(done), delay));
  }

  cancel(): void {
    if (this.#timer !== undefined) this.#clock.clearTimeout(this.#timer);
    this.#current = this.#timer = undefined;
  }

  stop(): void {
    this.#isStopped = true;
    this.cancel();
  }

  #step(done: () => void): void {
    this.#timer = undefined;
    if (this.#isStopped) return;
    const chore = this.#current;
    const goOn = (): void => {
      if (this.#current === chore) this.#timer = this.#clock.setTimeout(() => this.#step(done), 0);
    };
    try {
      if (chore?.next().done && this.#current === chore) {
        this.#current = undefined;
        done();
      } else this.#journal.whenDurable(undefined, goOn);
    } catch (error) {
      this.#fail(asError(error));
    }
  }
}

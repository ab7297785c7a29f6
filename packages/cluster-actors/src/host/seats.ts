import { asError, ClusterChangedError, Declined, ElectError } from '@xstate-elect/communicate';
import { type Json, leadMachine, type TimedTerm } from '@xstate-elect/leadership';
import type { Runtime } from '@xstate-elect/processor';
import type { AnyActorRef } from 'xstate';

/** Begins a term's work, which calls `end` when it is over: by itself, or after the term's signal has aborted. */
export type Work = (term: TimedTerm, end: (error?: unknown) => void) => void;

export interface SeatsOptions {
  readonly runtime: Runtime;
  /** The name of their actors. */
  readonly id: string;
  readonly input: { readonly lease: number; readonly grace?: number; readonly value: Json } & (
    | { readonly key: string }
    | { readonly pool: string; readonly size: number }
  );
  readonly work: Work;
  onProblem(error: Error): void;
  /** The last of them has ended. */
  onEmpty(): void;
}

const GIVEN_UP = new ElectError('the host has given it up');
const FIRST_PAUSE = 50;
const LONGEST_PAUSE = 5000;

/** Keeps some number of leaderships going: of one key, or each of one name of a pool. */
export class Seats {
  readonly #options: SeatsOptions;
  /** Those that have not been told to end. */
  readonly #standing = new Set<AnyActorRef>();
  #running = 0;
  #wanted = 0;
  #pause = FIRST_PAUSE;
  #endedAt = Number.NEGATIVE_INFINITY;
  #timer: unknown;

  constructor(options: SeatsOptions) {
    this.#options = options;
  }

  get isEmpty(): boolean {
    return this.#running === 0;
  }

  /** Those that hold nothing are the first to go, so that few shards move. */
  resize(wanted: number): void {
    const { runtime } = this.#options;
    this.#wanted = wanted;
    if (wanted === 0 && this.#timer !== undefined) runtime.clock.clearTimeout(this.#timer);
    if (wanted === 0) this.#timer = undefined;
    const holds = (seat: AnyActorRef): number => Number(seat.getSnapshot().hasTag('leading'));
    const surplus = [...this.#standing].sort((a, b) => holds(b) - holds(a)).slice(wanted);
    for (const seat of surplus) this.#standing.delete(seat);
    for (const seat of surplus)
      if (seat.getSnapshot().status === 'active') seat.send({ type: 'cancel', error: GIVEN_UP });
    while (this.#standing.size < this.#wanted && this.#timer === undefined && !runtime.ended) this.#add();
  }

  #add(): void {
    const { runtime, id, input, work, onProblem } = this.#options;
    // Not a promise, whose callbacks the simulator could not run.
    const job = (term: TimedTerm) => ({
      // biome-ignore lint/suspicious/noThenProperty: as above
      then: (resolve: () => void): void =>
        work(term, (error) => {
          const isExpected = error === undefined || error instanceof Declined || error instanceof ClusterChangedError;
          if (!isExpected && !runtime.ended) onProblem(asError(error));
          resolve();
        }),
    });
    const seat = runtime.spawn(leadMachine, id, { ...input, processor: runtime.actor, job });
    this.#standing.add(seat);
    this.#running++;
    seat.subscribe({ complete: () => this.#noteEnded(seat), error: (error) => this.#noteEnded(seat, error) });
    seat.start();
  }

  #noteEnded(seat: AnyActorRef, error?: unknown): void {
    const { runtime, onProblem, onEmpty } = this.#options;
    this.#running--;
    if (this.#standing.delete(seat) && !runtime.ended) {
      if (error !== undefined) onProblem(asError(error));
      this.#refillLater();
    }
    if (this.isEmpty) onEmpty();
  }

  #refillLater(): void {
    const { clock } = this.#options.runtime;
    if (this.#timer !== undefined || this.#wanted === 0) return;
    const isAgain = clock.now() - this.#endedAt < 2 * LONGEST_PAUSE;
    this.#pause = isAgain ? Math.min(LONGEST_PAUSE, 2 * this.#pause) : FIRST_PAUSE;
    this.#endedAt = clock.now();
    this.#timer = clock.setTimeout(() => {
      this.#timer = undefined;
      this.resize(this.#wanted);
    }, this.#pause);
  }
}

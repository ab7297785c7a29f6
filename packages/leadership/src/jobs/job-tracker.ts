import { onDescendantStart, stopActor, watchPromise } from '@xstate-elect/xstate-adapter';
import type { AnyActorRef } from 'xstate';

/**
 * Every actor that starts below a supervisor, however deep, and every promise that one of them makes. XState aborts a
 * promise actor without waiting for it, but a leader must know when all of its job has ended.
 */
export class JobTracker {
  readonly #actors = new Set<AnyActorRef>();
  readonly #onEnd: () => void;
  #promises = 0;
  #hasSeenActor = false;
  #mayHaveMissed = false;

  /** Calls `onEnd` whenever an actor or a promise has ended. */
  constructor(supervisor: AnyActorRef, onEnd: () => void) {
    this.#onEnd = onEnd;
    onDescendantStart(supervisor, (actor) => this.#trackActor(actor));
  }

  /** False if a promise may have been missed, or if this version of XState starts actors in a way that is not seen. */
  get isComplete(): boolean {
    return this.#hasSeenActor && !this.#mayHaveMissed;
  }

  get isIdle(): boolean {
    return this.#actors.size === 0 && this.#promises === 0;
  }

  stopAll(): void {
    for (const actor of [...this.#actors]) stopActor(actor);
  }

  #trackActor(actor: AnyActorRef): void {
    const end = (): void => {
      this.#actors.delete(actor);
      this.#onEnd();
    };
    this.#hasSeenActor = true;
    this.#actors.add(actor);
    actor.subscribe({ complete: end, error: end });
    if (!watchPromise(actor, (promise) => this.#trackPromise(promise))) this.#mayHaveMissed = true;
  }

  #trackPromise(promise: Promise<unknown>): void {
    const end = (): void => {
      this.#promises--;
      this.#onEnd();
    };
    this.#promises++;
    promise.then(end, end);
  }
}

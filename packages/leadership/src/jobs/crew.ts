import {
  type AnyActorLogic,
  type AnyActorRef,
  fromCallback,
  fromEventObservable,
  fromObservable,
  fromPromise,
} from 'xstate';

// XState aborts a promise actor without waiting for it, and leaves the children of a machine that has thrown running.
// A leader must know when all of its job has ended, so it needs these parts of an actor that are not public.

interface Member {
  logic: AnyActorLogic;
  _stop(): void;
}

interface Registry {
  _register(sessionId: string, actor: AnyActorRef & Member): string;
}

// Nothing but its code tells one kind of logic from another.
const shares = (logic: AnyActorLogic, part: 'start' | 'transition', kind: (config: never) => AnyActorLogic): boolean =>
  String(logic[part]) === String(kind(undefined as never)[part]);

/** A wrapper may hide a promise, unless it leaves a part of another kind of logic in sight. */
const mayHidePromise = (logic: AnyActorLogic): boolean =>
  typeof logic.config === 'function' &&
  logic.start !== undefined &&
  ![fromCallback, fromObservable, fromEventObservable].some(
    (kind) => shares(logic, 'start', kind) || shares(logic, 'transition', kind),
  );

/** Every actor that starts below a supervisor, however deep, and every promise that one of them makes. */
export class Crew {
  #isSeen = false;
  #isHidden = false;
  readonly #actors = new Set<AnyActorRef & Member>();
  readonly #changed: () => void;
  #promises = 0;

  /** Calls `changed` whenever an actor or a promise has ended. */
  constructor(supervisor: AnyActorRef, changed: () => void) {
    this.#changed = changed;
    // An actor takes its parent's system, and registers there just before its logic starts.
    const system = supervisor.system as unknown as Registry;
    const _register: Registry['_register'] = (sessionId, actor) => {
      this.#enlist(actor);
      return system._register(sessionId, actor);
    };
    supervisor.system = Object.assign(Object.create(system), { _register });
  }

  /** False if a promise may have been missed, or if this XState starts actors in a way that is not seen here. */
  get isKnown(): boolean {
    return this.#isSeen && !this.#isHidden;
  }

  get isIdle(): boolean {
    return this.#actors.size === 0 && this.#promises === 0;
  }

  /** An actor that is in the middle of a step stops after it. */
  stop(): void {
    for (const actor of [...this.#actors]) actor._stop();
  }

  #enlist(actor: AnyActorRef & Member): void {
    const leave = (): void => {
      this.#actors.delete(actor);
      this.#changed();
    };
    this.#isSeen = true;
    this.#actors.add(actor);
    actor.subscribe({ complete: leave, error: leave });
    const { logic } = actor;
    if (shares(logic, 'start', fromPromise)) {
      const create = logic.config as (args: unknown) => unknown;
      actor.logic = { ...logic, start: fromPromise((args) => this.#watch(Promise.resolve(create(args)))).start };
    } else this.#isHidden ||= mayHidePromise(logic);
  }

  #watch(promise: Promise<unknown>): Promise<unknown> {
    const done = (): void => {
      this.#promises--;
      this.#changed();
    };
    this.#promises++;
    promise.then(done, done);
    return promise;
  }
}

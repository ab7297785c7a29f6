import { type AnyActorLogic, type AnyActorRef, fromPromise } from 'xstate';

// XState aborts a promise actor without waiting for it, and leaves the children of a machine that has thrown running.
// A leader must know when all of its job has ended, so it needs these parts of an actor that are not public.

interface Member {
  logic: AnyActorLogic;
  _stop(): void;
}

interface Registry {
  _register(sessionId: string, actor: AnyActorRef & Member): string;
}

// Nothing but its code tells promise logic from callback logic.
const isPromiseLogic = (logic: AnyActorLogic): boolean =>
  String(logic.start) === String(fromPromise(async () => undefined).start);

/** Every actor that starts below a supervisor, however deep, and every promise that one of them makes. */
export class Crew {
  /** False if this XState starts actors in a way that is not seen here. Then nothing is known of the crew. */
  isKnown = false;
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
    this.isKnown = true;
    this.#actors.add(actor);
    actor.subscribe({ complete: leave, error: leave });
    if (!isPromiseLogic(actor.logic)) return;
    const create = actor.logic.config as (args: unknown) => unknown;
    actor.logic = fromPromise((args) => this.#watch(Promise.resolve(create(args))));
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

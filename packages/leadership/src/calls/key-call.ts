import { captureContext, onAbort, type Processor, type Runtime, runtimeOf, startCall } from '@xstate-elect/processor';
import type { AnyActorRef, AnyMachineSnapshot } from 'xstate';
import { type Context, Prepared } from '../context';
import { functionJob } from '../jobs/function-work';
import { leadershipMachine } from '../leadership';
import { Lines, type Waiter } from './lines';
import type { Overdue, Patience } from './patience';

export const leadMachine = /* @__PURE__ */ leadershipMachine.provide({ actors: { job: functionJob } });

export interface Plan {
  /** The name of its actor. */
  readonly id: string;
  readonly context: Context;
  readonly signal: AbortSignal | undefined;
  /** How long it waits for a key that is held. For ever by default. */
  readonly wait?: number;
  /** Comes with `wait`, so that a page which never waits for a lock does not bundle it. */
  readonly Patience?: typeof Patience;
}

interface Desk {
  readonly lines: Lines<KeyCall>;
  /** From the first call that has a `wait`. */
  patience?: Patience;
}

const desks = new WeakMap<Runtime, Desk>();

function deskOf(runtime: Runtime, { Patience }: Plan): Desk {
  const desk = desks.get(runtime) ?? { lines: new Lines<KeyCall>() };
  desk.patience ??= Patience && new Patience(runtime, (key) => desk.lines.first(key)?.actor?.getSnapshot().context);
  desks.set(runtime, desk);
  return desk;
}

/** A `lead` or `withLock` call. It waits in its key's line, and then runs a leadership. */
class KeyCall implements Waiter, Overdue {
  readonly key: string;
  readonly madeAt: number;
  readonly lease: number;
  actor: AnyActorRef | undefined;
  readonly #runtime: Runtime;
  readonly #desk: Desk;
  readonly #plan: Plan;
  readonly #resolve: (result: unknown) => void;
  readonly #inContext = captureContext();
  #stopListening: (() => void) | undefined;
  #timer: unknown;

  constructor(runtime: Runtime, plan: Plan, resolve: (result: unknown) => void) {
    this.key = plan.context.key;
    this.lease = plan.context.lease;
    this.madeAt = runtime.clock.now();
    this.#runtime = runtime;
    this.#desk = deskOf(runtime, plan);
    this.#plan = plan;
    this.#resolve = resolve;
  }

  join(): void {
    const { signal, wait = Number.POSITIVE_INFINITY } = this.#plan;
    const { lines, patience } = this.#desk;
    lines.checkRoom();
    this.#stopListening = signal && onAbort(signal, () => this.giveUp(signal.reason));
    if (wait < Number.POSITIVE_INFINITY) this.#timer = this.#runtime.clock.setTimeout(() => patience?.add(this), wait);
    lines.join(this.key, this);
  }

  begin(): void {
    const { id, context } = this.#plan;
    const end = (): void => this.#end();
    const watch = (actor: AnyActorRef): void => {
      this.actor = actor;
      actor.subscribe({ next: (snapshot) => this.#follow(snapshot), complete: end, error: end });
    };
    const { actor: processor } = this.#runtime;
    this.#resolve(
      this.#inContext(() => startCall(processor as Processor, leadMachine, id, new Prepared(context), { watch })),
    );
    if (!this.actor) end();
  }

  giveUp(error: unknown): void {
    if (this.actor) this.actor.send({ type: 'cancel', error });
    else {
      this.#end();
      this.#resolve(Promise.reject(error));
    }
  }

  #follow({ value, context }: AnyMachineSnapshot): void {
    const { lines, patience } = this.#desk;
    if (value === 'joining' || value.candidate) return;
    if (context.token !== null) this.#stopWaiting();
    lines.claimed(this);
    // The next claim follows the release on the wire, with no round trip between them. A job that has lost its lease
    // may never settle, so it holds nobody up either.
    if (value === 'releasing' || value.inOffice?.lapsed) lines.leave(this.key, this);
    else patience?.review(this.key);
  }

  #stopWaiting(): void {
    if (this.#timer === undefined) return;
    this.#runtime.clock.clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#desk.patience?.remove(this);
  }

  #end(): void {
    this.#stopListening?.();
    this.#stopWaiting();
    this.#desk.lines.leave(this.key, this);
  }
}

/** Runs a leadership of a key once the processor's earlier calls for that key have had their turn. */
export const runInTurn = (processor: Processor, plan: Plan): Promise<unknown> =>
  new Promise((resolve) => new KeyCall(runtimeOf(processor), plan, resolve).join());

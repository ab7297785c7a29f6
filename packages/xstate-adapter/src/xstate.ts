// All that this project uses of XState beyond its documented interface. Each use has a test that names it.
import {
  type AnyActorLogic,
  type AnyActorRef,
  type AnyActorScope,
  type AnyEventObject,
  type AnyMachineSnapshot,
  type AnyStateNode,
  type AnyTransitionDefinition,
  createActor,
  type ExecutableActionObject,
  enqueueActions,
  fromCallback,
  fromPromise,
} from 'xstate';

interface Internals {
  logic: AnyActorLogic;
  systemId?: string;
  _systemId?: string;
  _actorScope?: AnyActorScope;
  _stop(): void;
  _send(event: AnyEventObject): void;
}

const internals = (actor: AnyActorRef): Internals => actor as unknown as Internals;
const nothing = (): void => undefined;

export const parentOf = (actor: AnyActorRef): AnyActorRef | undefined => actor._parent;
export const logicOf = (actor: AnyActorRef): AnyActorLogic => internals(actor).logic;
export const activeNodesOf = (snapshot: AnyMachineSnapshot): AnyStateNode[] => snapshot._nodes;

/** Older versions of XState keep it in a private field. */
export const systemIdOf = (actor: AnyActorRef): string | undefined =>
  internals(actor).systemId ?? internals(actor)._systemId;

/** Stops an actor that has a parent, which `stop` refuses to do. One that is in a step stops after it. */
export const stopActor = (actor: AnyActorRef): void => internals(actor)._stop();

/** Whether a machine above this actor has thrown. XState leaves the children of such a machine running. */
export function isOrphan(actor: AnyActorRef): boolean {
  const parent = parentOf(actor);
  return parent !== undefined && (parent.getSnapshot().status === 'error' || isOrphan(parent));
}

/**
 * Runs `effect` once the actor's present step is over. An action that can reach other machines must wait so: while
 * it runs, XState's development build takes whatever they do for a mistake of the action's, and warns.
 */
export function afterStep(self: AnyActorRef, effect: () => void): void {
  const scope = internals(self)._actorScope;
  if (scope) scope.defer(effect);
  else effect();
}

/** Has `around` deliver each event that the actor is sent from now on, by whomever. */
export function aroundEvents(actor: AnyActorRef, around: (deliver: () => void) => void): void {
  const { _send } = Object.getPrototypeOf(actor) as Internals;
  internals(actor)._send = (event) => around(() => _send.call(actor, event));
}

/** Emits for an actor that is in its last step, and so takes no more events. */
export const emitFrom = (actor: AnyActorRef, event: AnyEventObject): void => internals(actor)._actorScope?.emit(event);

export const doneEvent = (id: string, output: unknown): AnyEventObject => ({
  type: `xstate.done.actor.${id}`,
  actorId: id,
  output,
});

export const errorEvent = (id: string, error: unknown): AnyEventObject => ({
  type: `xstate.error.actor.${id}`,
  actorId: id,
  error,
});

export const errorIn = (event: object): unknown => (event as { error?: unknown }).error;

/**
 * A state that ends its machine with the error of the event that led there: it sends itself a child's error that
 * nothing handles. Older versions of XState then leave the machine's children running, so it stops them too.
 */
export const failing: object = {
  entry: enqueueActions(({ enqueue, event, self }) => {
    const actor = self as AnyActorRef;
    enqueue.sendTo(actor, errorEvent('self', errorIn(event)));
    enqueue(() => afterStep(actor, () => Object.values<AnyActorRef>(actor.getSnapshot().children).forEach(stopActor)));
  }),
};

/** Calls `listener` with every actor below `root`, however deep, just before it starts. */
export function onDescendantStart(root: AnyActorRef, listener: (actor: AnyActorRef) => void): void {
  // An actor takes its parent's system, and registers there as it starts.
  const system = root.system as unknown as { _register(sessionId: string, actor: AnyActorRef): string };
  const _register: typeof system._register = (sessionId, actor) => {
    listener(actor);
    return system._register(sessionId, actor);
  };
  root.system = Object.assign(Object.create(system), { _register });
}

/** What a system asks of whoever keeps its delayed events. */
export interface Scheduler {
  schedule(source: AnyActorRef, target: AnyActorRef, event: AnyEventObject, delay: number, id?: string): void;
  cancel(source: AnyActorRef, id: string): void;
  cancelAll(source: AnyActorRef): void;
}

/** For a root that has not started. XState neither persists its timers nor says when they are due. */
export function replaceScheduler(root: AnyActorRef, scheduler: Scheduler): void {
  root.system.scheduler = scheduler;
}

interface SystemInternals {
  _bookId(): string;
  _register(sessionId: string, actor: AnyActorRef): string;
  _unregister(actor: AnyActorRef): void;
}

/** Names the actors that the root's system makes from now on. XState counts from 0 in each process. */
export function replaceActorIds(root: AnyActorRef, nextId: () => string): void {
  (root.system as unknown as SystemInternals)._bookId = nextId;
}

/** The actors of the root's system that have started and not ended, from now on. `onStart` gets each as it starts. */
export function runningActorsOf(root: AnyActorRef, onStart: (actor: AnyActorRef) => void): ReadonlySet<AnyActorRef> {
  const running = new Set<AnyActorRef>();
  const system = root.system as unknown as SystemInternals;
  const { _register, _unregister } = system;
  system._register = (sessionId, actor) => {
    running.add(actor);
    onStart(actor);
    return _register(sessionId, actor);
  };
  system._unregister = (actor) => {
    running.delete(actor);
    _unregister(actor);
  };
  return running;
}

export const isActor = (value: object): value is AnyActorRef =>
  'sessionId' in value && 'send' in value && 'ref' in value;

/** What stands for an actor in a persisted context. */
export const persistedRef = ({ id }: AnyActorRef): object => ({ xstate$$type: 1, id });
export const isPersistedRef = (value: unknown): value is object => Object(value).xstate$$type === 1;

export function hasListener(actor: AnyActorRef, type: string): boolean {
  const { eventListeners } = actor as unknown as { eventListeners: Map<string, Set<unknown>> };
  return [type, '*'].some((one) => eventListeners.get(one)?.size);
}

const READS_RESULT = 'it reads the result';

/** What the logic does with a promise's result. Reading it throws, so a wrapper never gets to act on the outcome. */
function reactionToResolve(logic: AnyActorLogic): string {
  const interrupt = (): never => {
    throw READS_RESULT;
  };
  const event = Object.defineProperty({ type: 'xstate.promise.resolve' }, 'data', { get: interrupt });
  try {
    logic.transition({ status: 'active' }, event, {} as AnyActorScope);
    return 'it ignores it';
  } catch (thrown) {
    return String(thrown);
  }
}

/** What a promise's `start` reads of its arguments when the snapshot is finished, so that there is nothing to start. */
function readsOfStart(logic: AnyActorLogic, actor: AnyActorRef): string {
  const reads: string[] = [];
  const watched = <Value extends object>(value: Value): Value =>
    new Proxy(value, { get: (target, key) => reads.push(String(key)) && Reflect.get(target, key) });
  const scope = internals(actor)._actorScope as AnyActorScope;
  logic.start?.(watched({ ...actor.getSnapshot(), status: 'done' }), watched(scope));
  return reads.join();
}

/**
 * XState aborts a promise actor without waiting for it, so this gives `listener` the promise of an actor that is
 * about to start. Returns false if the actor may make a promise that cannot be reached.
 */
export function watchPromise(actor: AnyActorRef, listener: (promise: Promise<unknown>) => void): boolean {
  const logic = logicOf(actor);
  const create: unknown = logic.config;
  const isObservable = '_subscription' in actor.getSnapshot();
  if (typeof create !== 'function' || !logic.start || isObservable) return true;
  // XState does not tag its kinds of logic, so we recognise a promise actor by how it handles a resolve event.
  const reaction = reactionToResolve(logic);
  if (reaction !== READS_RESULT) return reaction === reactionToResolve(fromCallback(nothing));
  const watched = fromPromise((args) => {
    const promise = Promise.resolve(create(args));
    listener(promise);
    return promise;
  });
  // A wrapper whose `start` does more with its arguments than pass them on must be left to start the promise itself.
  if (readsOfStart(logic, actor) !== readsOfStart(watched, actor)) return false;
  internals(actor).logic = { ...logic, start: watched.start };
  return true;
}

/** All that one event does to a machine. No action with a side effect has run, and no child has started. */
export interface Step {
  readonly snapshot: AnyMachineSnapshot;
  /** The eventless transitions too, which XState's own `transition` does not report. */
  readonly taken: readonly AnyTransitionDefinition[];
  /** What it sends at once. `to` is null for the machine itself. */
  readonly sent: readonly { readonly to: AnyActorRef | null; readonly event: AnyEventObject }[];
  readonly actions: readonly ExecutableActionObject[];
}

/** Lets `run` compute one step of a machine that has these children, and records its effects without running them. */
export function recordStep(children: readonly AnyActorRef[], run: (scope: AnyActorScope) => AnyMachineSnapshot): Step {
  const taken: AnyTransitionDefinition[] = [];
  const actions: ExecutableActionObject[] = [];
  const inert = fromCallback(nothing);
  const parent = createActor(inert, {
    inspect: (seen) => {
      if (seen.type === '@xstate.microstep' && seen.actorRef === self) taken.push(...seen._transitions);
    },
  });
  const self: AnyActorRef = createActor(inert, { parent });
  // No child is ever stopped here, so a system id must be free to be taken again.
  const named = new Map(children.map((child) => [systemIdOf(child), child]));
  const system = Object.assign(self.system, {
    _set: (id: string, actor: AnyActorRef) => named.set(id, actor),
    get: (id: string) => named.get(id) ?? parent,
  });
  const { id, sessionId } = self;
  const silent = { logger: nothing, defer: nothing, emit: nothing, stopChild: nothing };
  const snapshot = run({ self, system, id, sessionId, ...silent, actionExecutor: (one) => void actions.push(one) });
  const sent = actions
    .filter(({ type }) => type === 'xstate.sendTo')
    .map(({ params }) => params as unknown as { to: AnyActorRef; event: AnyEventObject; delay?: number })
    .filter(({ delay }) => delay === undefined)
    .map(({ to, event }) => ({ to: to === self ? null : to, event }));
  return { snapshot, taken, sent, actions };
}

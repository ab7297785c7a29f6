import { type AnyActorLogic, type AnyActorRef, type AnyStateMachine, fromPromise } from 'xstate';

// XState aborts a promise actor and does not wait for it. A leader must, so the job's promises are watched here.

type Watcher = (work: Promise<unknown>) => void;

const watchers = new WeakMap<AnyActorRef, Watcher>();
const watchedLogic = new WeakSet<AnyActorLogic>();

// Nothing but its code tells promise logic from callback logic.
const isPromiseLogic = (logic: AnyActorLogic): boolean =>
  String(logic.start) === String(fromPromise(async () => undefined).start);

const isMachine = (logic: AnyActorLogic): logic is AnyStateMachine => 'implementations' in logic;

/** The same logic, with its promises and those of its named actors, however deep, shown to the job's watcher. */
export function withWatchedPromises(logic: AnyActorLogic): AnyActorLogic {
  if (isMachine(logic)) {
    const named = Object.entries(logic.implementations.actors) as [string, AnyActorLogic][];
    const actors = named
      .filter(([, actor]) => actor?.transition)
      .map(([name, actor]) => [name, withWatchedPromises(actor)]);
    return logic.provide({ actors: Object.fromEntries(actors) });
  }
  if (!isPromiseLogic(logic)) return logic;
  const watched = fromPromise((args) => {
    const work = Promise.resolve((logic.config as (given: unknown) => unknown)(args));
    for (let above = args.self._parent; above; above = above._parent) watchers.get(above)?.(work);
    return work;
  });
  watchedLogic.add(watched);
  return watched;
}

export const watchPromisesBelow = (supervisor: AnyActorRef, watcher: Watcher): void =>
  void watchers.set(supervisor, watcher);

export const descendants = (actor: AnyActorRef): AnyActorRef[] =>
  Object.values<AnyActorRef>(actor.getSnapshot().children ?? {}).flatMap((child) => [child, ...descendants(child)]);

/** Promise logic that was written inline has no name to be replaced under. */
export function isUnwatchedPromise(actor: AnyActorRef): boolean {
  const { logic } = actor as { logic?: AnyActorLogic };
  return !!logic && actor.getSnapshot().status === 'active' && isPromiseLogic(logic) && !watchedLogic.has(logic);
}

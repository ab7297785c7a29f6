import {
  type AnyActorLogic,
  type AnyActorRef,
  type AnyActorScope,
  type CallbackActorLogic,
  type CallbackLogicFunction,
  createActor,
  type EventObject,
  fromCallback,
} from 'xstate';

/**
 * For the id of a child that a machine's root invokes. From a literal there XState infers a type of `children` that
 * is not valid once it is written out, so users who check declarations would get errors.
 */
export type ChildId = string;

const scopes = new WeakMap<AnyActorRef, AnyActorScope>();

/**
 * A callback actor that may have children. A machine's own `spawn` copies its list of children on every change,
 * which is quadratic in ten thousand leases, and would put them in its persisted snapshot.
 */
export function fromSupervisor<Received extends EventObject, Input>(
  run: CallbackLogicFunction<Received, EventObject & Record<string, unknown>, Input>,
): CallbackActorLogic<Received, Input> {
  const logic = fromCallback<Received, Input>(run);
  return {
    ...logic,
    start(snapshot, scope) {
      scopes.set(scope.self, scope);
      logic.start?.(snapshot, scope);
    },
  };
}

/** The child is not started yet, so that its parent can subscribe first. */
export const createChild = (parent: AnyActorRef, logic: AnyActorLogic, id: string, input: unknown): AnyActorRef =>
  createActor(logic, { parent, id, input });

export const stopChildOf = (parent: AnyActorRef, child: AnyActorRef): void => scopes.get(parent)?.stopChild(child);

/** XState leaves the children of a machine that has thrown running. */
export function isOrphan(actor: AnyActorRef): boolean {
  for (let above = actor._parent; above; above = above._parent) {
    if (above.getSnapshot().status === 'error') return true;
  }
  return false;
}

/**
 * Runs `effect` once the actor's present step is over. An action that can reach other machines must wait so: while
 * it runs, XState's development build takes whatever they do for a mistake of the action's, and warns.
 */
export function afterStep(self: AnyActorRef, effect: () => void): void {
  const scope = (self as { _actorScope?: AnyActorScope })._actorScope;
  if (scope) scope.defer(effect);
  else effect();
}

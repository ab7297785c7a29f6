import {
  type AnyActorRef,
  type AnyActorScope,
  type AnyEventObject,
  type AnyMachineSnapshot,
  type AnyStateMachine,
  type AnyTransitionDefinition,
  createActor,
  type ExecutableActionObject,
  fromCallback,
} from 'xstate';

/** All that one event does to a machine. No action with a side effect has run, and no child has started. */
export interface Step {
  readonly snapshot: AnyMachineSnapshot;
  /** The eventless transitions too, which XState's own `transition` does not report. */
  readonly taken: readonly AnyTransitionDefinition[];
  /** What it sends at once. `to` is null for the machine itself. */
  readonly sent: readonly { readonly to: AnyActorRef | null; readonly event: AnyEventObject }[];
  readonly actions: readonly ExecutableActionObject[];
}

interface Sending {
  readonly to: AnyActorRef;
  readonly event: AnyEventObject;
  readonly delay?: number;
}

const inert = /* @__PURE__ */ fromCallback(() => undefined);
const nothing = (): void => undefined;

function record(children: AnyMachineSnapshot['children'], run: (scope: AnyActorScope) => AnyMachineSnapshot): Step {
  const taken: AnyTransitionDefinition[] = [];
  const actions: ExecutableActionObject[] = [];
  const parent = createActor(inert, {
    inspect: (seen) => {
      if (seen.type === '@xstate.microstep' && seen.actorRef === self) taken.push(...seen._transitions);
    },
  });
  const self: AnyActorRef = createActor(inert, { parent });
  // No child is ever stopped here, so a system id must be free to be taken again.
  const named = new Map(Object.values<AnyActorRef>(children).map((child) => [systemIdOf(child), child]));
  const system = Object.assign(self.system, {
    _set: (id: string, actor: AnyActorRef) => named.set(id, actor),
    get: (id: string) => named.get(id) ?? parent,
  });
  const snapshot = run({
    self,
    system,
    id: self.id,
    sessionId: self.sessionId,
    logger: nothing,
    defer: nothing,
    emit: nothing,
    stopChild: nothing,
    actionExecutor: (action) => void actions.push(action),
  });
  const sent = actions
    .filter(({ type }) => type === 'xstate.sendTo')
    .map(({ params }) => params as unknown as Sending)
    .filter(({ delay }) => delay === undefined)
    .map(({ to, event }) => ({ to: to === self ? null : to, event }));
  return { snapshot, taken, sent, actions };
}

const systemIdOf = (actor: AnyActorRef | undefined): unknown => (actor as { systemId?: string } | undefined)?.systemId;

export const firstStep = (machine: AnyStateMachine, input: unknown): Step =>
  record({}, (scope) => machine.getInitialSnapshot(scope, input));

export const nextStep = (snapshot: AnyMachineSnapshot, event: AnyEventObject): Step =>
  record(snapshot.children, (scope) => snapshot.machine.transition(snapshot, event, scope));

/** Goes on from `first` until the machine has read all that it sends itself. */
export function settle(first: Step): Step {
  const toSelf = (step: Step): AnyEventObject[] => step.sent.flatMap(({ to, event }) => (to ? [] : [event]));
  const mailbox = toSelf(first);
  const steps = [first];
  let { snapshot } = first;
  for (const event of mailbox) {
    if (snapshot.status !== 'active') break;
    if (steps.length > 1000) throw new Error(`it sends itself "${event.type}" without end`);
    const step = nextStep(snapshot, event);
    snapshot = step.snapshot;
    steps.push(step);
    mailbox.push(...toSelf(step));
  }
  return {
    snapshot,
    taken: steps.flatMap((step) => step.taken),
    sent: steps.flatMap((step) => step.sent),
    actions: steps.flatMap((step) => step.actions),
  };
}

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

import { recordStep, type Step } from '@xstate-elect/xstate-adapter';
import type { AnyEventObject, AnyMachineSnapshot, AnyStateMachine } from 'xstate';

export const firstStep = (machine: AnyStateMachine, input: unknown): Step =>
  recordStep([], (scope) => machine.getInitialSnapshot(scope, input));

export const nextStep = (snapshot: AnyMachineSnapshot, event: AnyEventObject): Step =>
  recordStep(Object.values(snapshot.children), (scope) => snapshot.machine.transition(snapshot, event, scope));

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

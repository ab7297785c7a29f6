import { TransportError } from '@xstate-elect/communicate';
import { type Child, ends, fails, ME, type Outcome, RIVAL } from './outcomes';
import { leavesOf } from './transitions';

// What a parent can see of a singleton, and in what order. A test holds this against real ones.

const shows = (label: string, state: Child['state']): Outcome => ({ label, events: [], state });

function changesOfHost({ input, state }: Child, token: number): Outcome[] {
  const hosted = (label: string, id: string): Outcome =>
    shows(label, { ...state, phase: id === ME ? 'leading' : 'waiting', host: { id, token } });
  return [
    ...(input.host === false ? [] : [hosted('is hosted here', ME)]),
    hosted('is hosted elsewhere', RIVAL),
    ...(state.host ? [shows('has no host', { ...state, phase: 'waiting', host: undefined })] : []),
  ];
}

/**
 * The machine may have run before this copy started, other copies send it events, and steps that share a write are
 * shown as one. So any state may come first and any later one next, whatever the parent has sent.
 */
export function singletonOutcomes(child: Child, token: number): Outcome[] {
  const { state, storedStates = [] } = child;
  const steps = (state.stored?.later() ?? storedStates).map((stored): Outcome => {
    const { status, value, output } = stored.snapshot;
    return status === 'done'
      ? { ...ends(child, 'ends', output), state: { ...state, phase: 'ended', stored } }
      : shows(`shows ${leavesOf(value).join(', ') || 'its state'}`, { ...state, stored });
  });
  // It waits out all that the cluster may do, and a step that throws is undone.
  const failure = fails(child, 'loses its processor', new TransportError('the transport has failed'));
  // XState calls `onSnapshot` when a child starts, and after each event that it is sent.
  return [shows('shows nothing new', state), ...changesOfHost(child, token), ...steps, failure];
}

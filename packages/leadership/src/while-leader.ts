import { check, isOwnEvent } from '@xstate-elect/communicate';
import type {
  ActorLogic,
  AnyActorLogic,
  AnyActorRef,
  AnyEventObject,
  AnyMachineSnapshot,
  AnyStateMachine,
  EventFromLogic,
  InputFrom,
  OutputFrom,
  SnapshotFrom,
} from 'xstate';
import type { LeadershipEvent, LeadershipInput } from './context';
import { actorJob } from './jobs/actor-work';
import { leadershipMachine } from './leadership';

type Added = 'token' | 'name' | 'processor';

/** The leadership's input, and whatever else the job needs. */
export type WhileLeaderInput<Logic extends AnyActorLogic> = LeadershipInput &
  (InputFrom<Logic> extends object ? Omit<InputFrom<Logic>, Added> : unknown) &
  Readonly<Record<string, unknown>>;

type Snapshot<Output, State> = SnapshotFrom<typeof leadershipMachine> & {
  /** The job's snapshot, while it leads. */
  readonly state?: State;
} & ({ status: 'done'; output: Output } | { status: 'active' | 'error' | 'stopped' });

export type WhileLeader<Logic extends AnyActorLogic> = ActorLogic<
  Snapshot<OutputFrom<Logic>, SnapshotFrom<Logic>>,
  { type: 'resign' } | { type: 'campaign' } | EventFromLogic<Logic>,
  WhileLeaderInput<Logic>,
  AnyActorRef['system'],
  LeadershipEvent
>;

const isForLeadership = (event: AnyEventObject): boolean =>
  isOwnEvent(event) || event.type === 'resign' || event.type === 'campaign' || event.type.startsWith('xstate.');

/** It is not enumerable, so that it stays out of a persisted snapshot. */
const withState = (snapshot: AnyMachineSnapshot, state: unknown): AnyMachineSnapshot =>
  Object.defineProperty({ ...snapshot }, 'state', { value: snapshot.hasTag('leading') ? state : undefined });

/**
 * Runs `logic` only while leading, afresh for each term, with `token` added to the input. Meanwhile it passes events on
 * to it, and shows its snapshot as `state`. Its output or error resigns, and becomes this actor's own.
 */
export function whileLeader<Logic extends AnyActorLogic>(logic: Logic): WhileLeader<Logic> {
  check(typeof logic?.transition === 'function', 'whileLeader takes actor logic, such as a machine or fromPromise(…)');
  const machine: AnyStateMachine = leadershipMachine.provide({ actors: { job: actorJob(logic) } });
  const transition = machine.transition.bind(machine);
  // The job may have an event of any type, so its events are told from the statechart's own before that sees them.
  machine.transition = (snapshot, event, scope) => {
    if (event.type === 'job.changed' && isOwnEvent(event)) return withState(snapshot, event.state);
    const next = transition(snapshot, isForLeadership(event) ? event : { type: 'job.send', event }, scope);
    return next === snapshot ? snapshot : withState(next, (snapshot as { state?: unknown }).state);
  };
  return machine as unknown as WhileLeader<Logic>;
}

import { check, isOwnEvent } from '@xstate-elect/communicate';
import type { Published } from '@xstate-elect/processor';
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
  Snapshot,
  SnapshotFrom,
} from 'xstate';
import type { LeadershipEvent, LeadershipInput } from './context';
import { actorJob } from './jobs/actor-work';
import type { Leader } from './leader';
import { leadershipMachine } from './leadership';

/** The leadership's statechart, as it is published. */
export type LeadershipChart = Published<typeof leadershipMachine, Leader | LeadershipInput>;

/** No input has this field, so its name is the message of the type error. */
type Refused<Why extends string> = { readonly [Field in Why]: never };

/** The job is given a number in this field, so it must not declare another type for it. */
type TakesNumber<Input, Field extends string> = Field extends keyof Input
  ? number extends Input[Field]
    ? unknown
    : Refused<`the job's ${Field} must be a number`>
  : unknown;

type WithJob<Input> = Input extends object
  ? TakesNumber<Input, 'token'> &
      (
        | (Extract<LeadershipInput, { key: string }> & Omit<Input, 'token'>)
        | (Extract<LeadershipInput, { pool: string }> & Omit<Input, 'token' | 'name'> & TakesNumber<Input, 'name'>)
      )
  : LeadershipInput;

/** The leadership's input, and whatever else the job needs. A job whose input is `any` may be given anything. */
export type WhileLeaderInput<Logic extends AnyActorLogic> = 0 extends 1 & InputFrom<Logic>
  ? LeadershipInput & Readonly<Record<string, unknown>>
  : WithJob<InputFrom<Logic>>;

export interface WhileLeaderSnapshot<Logic extends AnyActorLogic>
  extends Omit<SnapshotFrom<LeadershipChart>, 'status' | 'output' | 'error'> {
  /** The job's snapshot, while it leads. */
  readonly state?: SnapshotFrom<Logic>;
}

export interface WhileLeader<Logic extends AnyActorLogic>
  extends ActorLogic<
    WhileLeaderSnapshot<Logic> & Snapshot<OutputFrom<Logic>>,
    { type: 'resign' } | { type: 'campaign' } | EventFromLogic<Logic>,
    WhileLeaderInput<Logic>,
    AnyActorRef['system'],
    LeadershipEvent
  > {}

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

import { check } from '@xstate-elect/communicate';
import type { ActorLogic, AnyActorLogic, AnyActorRef, InputFrom, OutputFrom, SnapshotFrom } from 'xstate';
import type { LeadershipEvent, LeadershipInput } from './context';
import { actorJob } from './jobs/actor-work';
import { leadershipMachine } from './leadership';

type Added = 'token' | 'name' | 'processor';

/** The leadership's input, and whatever else the job needs. */
export type WhileLeaderInput<Logic extends AnyActorLogic> = LeadershipInput &
  (InputFrom<Logic> extends object ? Omit<InputFrom<Logic>, Added> : unknown) &
  Readonly<Record<string, unknown>>;

type Snapshot<Output> = SnapshotFrom<typeof leadershipMachine> &
  ({ status: 'done'; output: Output } | { status: 'active' | 'error' | 'stopped' });

export type WhileLeader<Logic extends AnyActorLogic> = ActorLogic<
  Snapshot<OutputFrom<Logic>>,
  { type: 'resign' } | { type: 'campaign' },
  WhileLeaderInput<Logic>,
  AnyActorRef['system'],
  LeadershipEvent
>;

/**
 * Runs `logic` only while leading, afresh for each term, with `token` added to the input.
 * Its output or error resigns, and becomes this actor's own.
 */
export function whileLeader<Logic extends AnyActorLogic>(logic: Logic): WhileLeader<Logic> {
  check(typeof logic?.transition === 'function', 'whileLeader takes actor logic, such as a machine or fromPromise(…)');
  return leadershipMachine.provide({ actors: { job: actorJob(logic) } }) as unknown as WhileLeader<Logic>;
}

import { idsOf } from '@xstate-elect/communicate';
import { runtimeOf } from '@xstate-elect/processor';
import type { Run } from '../adversaries/adversary';
import type { Random } from '../random';
import type { ListWatch } from './list-watch';
import type { Operator } from './operator';

/** Twice as long as the cluster's longest wait, which is a leaver's. */
const PATIENCE = 50_000;
const PERIOD = 20;

/** Starts the hosts that are down, but for some that every list can do without. */
export function mend({ world, cast }: Run, lists: ListWatch, operator: Operator, random: Random): void {
  for (const { id, clock } of world.hosts) if (Math.abs(clock.rate - 1) > 0.02) world.drift(id, 1);
  // Each copy that stays away costs a cluster with `join` 15 s, which only a run with long leases gets through cheaply.
  const staysAway = world.joining && cast.lasts && cast.lease < 5000 ? 0.05 : 0.3;
  for (const { id, state, isHalted, disk } of operator.candidates) {
    if (disk?.state === 'failing') disk.state = 'sound';
    if (state !== 'down' && !isHalted) continue;
    if (random() < staysAway && lists.mayLose(id)) operator.kill(id);
    else world.restart(id);
  }
}

const liveCopies = ({ candidates }: Operator): Operator['candidates'] =>
  candidates.filter(({ state }) => state === 'up');

/** Why the cluster is not yet as it should be. */
function unsettled({ world }: Run, operator: Operator): string | undefined {
  const { joining } = world;
  const live = liveCopies(operator);
  // A list that only its proposer ever heard of has died with it, and the one before goes on serving.
  const isKnown = [...world.hosts].some(
    ({ state, processor }) => state === 'up' && runtimeOf(processor as never).replicas.epoch === world.roster?.epoch,
  );
  const { roster } = world;
  const isForgotten = roster !== undefined && !isKnown && !roster.origin;
  const epoch = (roster?.epoch ?? 0) - (isForgotten ? 1 : 0);
  const voters = isForgotten ? idsOf(roster.previous) : world.voters;
  const voting = live.filter(({ processor }) => {
    const { replica, replicas } = runtimeOf(processor as never);
    return replica?.seat.isVoting && replicas.epoch === epoch;
  });
  const wanted = joining ? Math.min(joining.voters ?? 0, live.length) : voters.length;
  const due = joining ? wanted : live.filter(({ id }) => voters.includes(id)).length;
  if (voting.length < due || voting.length <= voters.length / 2 || voters.length !== wanted) {
    return `the list is ${voters.join(', ')}, and ${voting.length} of ${live.map(({ id }) => id).join(', ')} vote in it`;
  }
  return operator.isBusy ? 'a change or a graceful stop has not ended' : undefined;
}

/** Calls `done` once every live member votes, no change is under way and, with `join`, every seat has a live voter. */
export function whenSettled(run: Run, operator: Operator, done: () => void): void {
  const { world } = run;
  const since = world.now;
  const look = (): void => {
    const reason = unsettled(run, operator);
    const isTooFewToFound = !world.roster && liveCopies(operator).length < (world.joining?.voters ?? 0);
    if (isTooFewToFound) operator.startCopies(1);
    if (!reason) done();
    else if (world.now < since + PATIENCE) world.after(PERIOD, look);
    else run.reportViolation('cluster-works', `${PATIENCE} ms after the faults had stopped, ${reason}`);
  };
  look();
}

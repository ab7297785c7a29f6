import { runtimeOf } from '@xstate-elect/processor';
import { recoveryRoster, reportsIn, startPoll } from '@xstate-elect/replica';
import { changeSchedule } from '../change-schedule';
import { becomeLeader } from './leadership-steps';

const LEASE = 4000;

/** What `recoverCluster` does between its promises, from r2. Returns the error if it is refused. */
function recover(s, world) {
  const runtime = runtimeOf(s.processorOf('r2'));
  const { lists, clock } = runtime;
  let answered;
  startPoll(runtime, { among: world.replicas, body: { op: 'introduce' }, patience: 100 }, (polled) => {
    answered = reportsIn(polled);
  });
  s.until(() => answered);
  try {
    lists.adopt(recoveryRoster({ lost: lists.roster, answered, cluster: 'recovered', wall: clock.wall() }));
  } catch (error) {
    return error;
  }
}

/** The one survivor has never heard of p0's lease. */
export const recoveryWithinALease = changeSchedule(
  (s, world) => {
    s.confine('p0', 'r0 r1');
    becomeLeader(s, 'p0');
    for (const id of ['p0', 'r0', 'r1']) world.retire(id);
    recover(s, world);
    s.demand('recovers', becomeLeader(s, 'p1', 3 * LEASE));
  },
  { procedure: 'leadership', lease: LEASE, excuses: ['one-cluster'], calm: false },
);

export const recoveryBesideAQuorum = changeSchedule(
  (s, world) => {
    world.crash('r0');
    s.demand('refuses', recover(s, world)?.message.includes('nothing to recover'));
  },
  { calm: false },
);

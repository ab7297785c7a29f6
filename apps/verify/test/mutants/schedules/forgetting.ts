import { ask, asRelease1, keysAt, renewal } from '../../../../../packages/replica/test/moves';
import { AT_ONCE, becomeLeader, LEASE, leading } from './leadership-steps';

const MEETING = 5000;
const SOON = { forgetAfter: 100 };
const NEVER = { forgetAfter: 1e9 };

/** Starts every replica afresh with its options, so that they found a cluster. */
function found(s, optionsOf) {
  for (const id of s.world.replicas) s.world.crash(id);
  for (const id of s.world.replicas) s.start(id, optionsOf(id));
  s.until(() => s.world.replicas.every((id) => s.world.host(id).voting));
}

function wipe(s, id) {
  s.world.restart(id, { wipe: true });
  return s.until(() => s.world.host(id).voting, MEETING);
}

/** `id` leads and crashes, and its lease runs out. */
function leadAndGo(s, id) {
  becomeLeader(s, id);
  s.wait(2);
  s.world.crash(id);
  s.wait(3 * LEASE);
}

const unfounded = (participants, play, more = {}) =>
  leading(participants, play, { ...more, layout: { founded: false, ...more.layout } });

const afterForgetting = (between, more) =>
  unfounded(
    2,
    (s, world) => {
      found(s, () => SOON);
      leadAndGo(s, 'p0');
      s.demand(
        'forgets',
        world.replicas.every((id) => keysAt(s, id) === 0),
      );
      between(s, world);
      becomeLeader(s, 'p1');
    },
    more,
  );

export const leaderOfAForgottenKey = afterForgetting(() => {});

export const restartsAfterForgetting = afterForgetting((_, world) => {
  for (const id of world.replicas) world.restart(id);
});

export const wipesAfterForgetting = afterForgetting((s, world) => {
  for (const id of world.replicas) wipe(s, id);
});

/** Two replicas are put back to release 1 with no data. They are refused, so nobody can lead without the third. */
export const olderReplicasAfterForgetting = afterForgetting(
  (s, world) => {
    asRelease1(s, 'r1', 'r2');
    for (const id of ['r1', 'r2']) wipe(s, id);
    world.partition(['r0']);
  },
  { calm: false, excuses: ['no-errors'] },
);

/** r0 misses term 2 and keeps term 1. r1 forgets term 2, and r2 copies from both. The last caller knows no floors. */
export const copyOfAKeyThatOnePeerForgot = unfounded(3, (s, world) => {
  found(s, (id) => (id === 'r1' ? SOON : NEVER));
  leadAndGo(s, 'p0');
  world.partition(['r0']);
  leadAndGo(s, 'p1');
  world.heal();
  wipe(s, 'r2');
  world.partition(['r1']);
  asRelease1(s, 'p2');
  becomeLeader(s, 'p2');
});

export const wipeOfAnOlderReplica = unfounded(1, (s) => {
  asRelease1(s, 'r2');
  found(s, () => SOON);
  leadAndGo(s, 'p0');
  s.demand('older-replica-rejoins', wipe(s, 'r2'));
});

export const restartsAfterALeaseRanOut = leading(2, (s, world) => {
  leadAndGo(s, 'p0');
  for (const id of world.replicas) world.restart(id);
  s.demand('in-time', becomeLeader(s, 'p1', AT_ONCE));
});

export const crashAfterABatch = leading(
  1,
  (s, world) => {
    s.wait(MEETING);
    const requests = ['x', 'y'].map((key) => [key, renewal(1)]);
    s.demand('in-time', s.until(ask(s, 'r0', 'batch', '', { space: 'lease', requests })));
    world.restart('r0');
    s.demand('keeps-its-votes', keysAt(s, 'r0') === 2);
  },
  { layout: { sync: 20 } },
);

import { serve } from '@xstate-elect/replica';
import { leaseSpace as space } from '../../../../../packages/leadership/src/registers/lease-space';
import { LOST } from '../schedule';
import { becomeLeader, hasLost, LEASE, leading, leaseOf, untilRenewal, wipe, withFloors } from './leadership-steps';

/** Term 1 is forgotten everywhere. p1 is of release 1, so it asks for just that term. */
const afterForgetting = (between) =>
  leading(
    2,
    (s, world) => {
      becomeLeader(s, 'p0');
      world.crash('p0');
      s.wait(2 * LEASE);
      between(s, world);
      becomeLeader(s, 'p1');
    },
    { cluster: { floors: [0, 0, 0], forgetAfter: 100, outdated: ['p1'] } },
  );

export const claimOfAForgottenTerm = afterForgetting(() => {});

/** A late renewal makes the register again, from the floor. */
export const restartsWithAClosedTerm = afterForgetting((s, world) => {
  s.sent({ kind: 'renew' }).forEach(s.hand);
  for (const id of world.replicas) s.start(id, { forgetAfter: 60_000 });
  s.wait(2 * LEASE);
});

/** On the registers alone: a copy also takes its peers' floors, which would hide this. */
export function* mergeWithAClosedTerm() {
  const [open, closed] = [0, 1].map((closed) =>
    space.restore({ term: 1, released: 0, closed, ballots: {}, promises: [] }, 0),
  );
  const body = { op: 'elect', term: 1, released: 0, lease: LEASE, ticket: 't', slot: 'door', put: true };
  for (const merged of [space.merge(open, closed), space.merge(closed, open)]) {
    const { verdict } = serve(space, { key: 'key', body }, { now: 0, wall: 0, read: () => merged });
    yield verdict === 'ok' ? ['closed-stays-closed'] : [];
  }
}

/** p0 leads in term 1 at r0 and r1, and r1 then copies r2's floor of 5. */
const belowAFloor = (then) =>
  leading(
    2,
    (s, world) => {
      const reconnect = s.route({ from: 'p0', to: 'r2' }, LOST);
      becomeLeader(s, 'p0');
      s.wait(2);
      wipe(s, 'r1');
      reconnect();
      world.crash('r0');
      then(s, world);
    },
    withFloors(0, 0, 5),
  );

export const crashBelowAFloor = belowAFloor((s, world) => {
  world.crash('p0');
  becomeLeader(s, 'p1');
});

export const leaderBelowAFloor = belowAFloor((s) => {
  s.wait(2 * LEASE);
  s.demand('leader-stays', !hasLost(s));
});

export const wipesLateInALease = leading(2, (s, world) => {
  becomeLeader(s, 'p0');
  const lease = leaseOf(s, 'p0');
  world.crash('p0');
  s.wait(0.7 * lease);
  for (const id of world.replicas) wipe(s, id);
  s.demand('in-time', becomeLeader(s, 'p1', 0.5 * lease));
});

/** r2 misses a renewal, and r1 copies both ends. */
export const copyOfTwoEnds = leading(2, (s, world) => {
  becomeLeader(s, 'p0');
  s.wait(2);
  s.route({ from: 'p0', to: 'r2' }, LOST);
  untilRenewal(s);
  s.wait(2);
  world.crash('p0');
  wipe(s, 'r1');
  world.crash('r0');
  becomeLeader(s, 'p1');
});

import { HELD, LOST } from '../schedule';
import { leadUnannounced, retire, slowWinner } from './grants';
import { AT_ONCE, acquisitions, becomeLeader, hasLost, LEASE, leading, withFloors } from './leadership-steps';

const ROUND_TRIP = 2;

const firstToken = (s) => s.simulation.history.find(({ type }) => type === 'acquired')?.token;

/** r0 opens term 6 for p0 and r1 opens term 1. p1 then hears only from the replicas that know the least. */
export const claimOfTwoTerms = leading(
  2,
  (s, world) => {
    s.route({ from: 'p0', to: 'r2' }, LOST);
    leadUnannounced(s, 'p0');
    s.demand('in-time', world.now <= 2 * ROUND_TRIP);
    s.wait(2 * LEASE);
    world.partition(['r0']);
    becomeLeader(s, 'p1');
  },
  withFloors(5, 0, 0),
);

/** The winner's own claim has opened a higher term at r2, and then the winner needs r2. */
export const ownStrayClaim = leading(
  1,
  (s, world) => {
    becomeLeader(s, 'p0');
    world.crash('r0');
    s.wait(2 * LEASE);
    s.demand('leader-stays', !hasLost(s));
  },
  withFloors(0, 0, 5),
);

export const doubledClaimThenRestarts = leading(1, (s, world) => {
  becomeLeader(s, 'p0');
  s.wait(ROUND_TRIP);
  s.sent({ kind: 'claim' }).forEach(s.hand);
  for (const id of world.replicas) world.restart(id);
  s.wait(2 * LEASE);
  s.demand('leader-stays', !hasLost(s));
});

export const claimantWhoHearsNothing = leading(2, (s) => {
  slowWinner(s);
  s.wait(3 * LEASE);
  s.sent({ kind: 'claim' }).forEach(s.hand);
  s.demand('in-time', becomeLeader(s, 'p1', AT_ONCE));
});

export const claimAfterItsRelease = leading(2, (s) => {
  becomeLeader(s, 'p0');
  const claims = s.sent({ kind: 'claim' });
  retire(s);
  claims.forEach(s.hand);
  s.demand('in-time', becomeLeader(s, 'p1', AT_ONCE));
});

/** p2's claim arrives between p0's release and the claim of p1, who has been waiting. */
export const newcomerAtAHandOver = leading(3, (s) => {
  becomeLeader(s, 'p0');
  s.begin('p1');
  s.wait(AT_ONCE);
  s.route({ to: 'p1', kind: 'news' }, 3);
  retire(s);
  s.begin('p2');
  s.demand('waiters-first', becomeLeader(s, 'p1', AT_ONCE));
});

export const restartsAfterAWithdrawal = leading(2, (s, world) => {
  slowWinner(s);
  s.simulation.resign('p0');
  s.wait(ROUND_TRIP);
  for (const id of world.replicas) world.restart(id);
  s.demand('in-time', becomeLeader(s, 'p1', AT_ONCE));
});

/** p0 is first at r0, and p1 at the others. p1 hears of p0, and makes way. Returns what lets p0 go on. */
function makeWay(s) {
  const [freeFirst, freeSecond] = [s.direct('p0'), s.direct('p1')];
  s.write('p0', 'r0');
  s.write('p1', 'r2');
  s.calls('p1', 'r0 r1', 4);
  freeSecond();
  return freeFirst;
}

export const rivalWhoGivesUp = leading(2, (s) => {
  const free = makeWay(s);
  s.route({ from: 'p0', kind: 'peek claim' }, LOST);
  s.take({ from: 'p0' });
  s.simulation.resign('p0');
  free();
  s.demand('in-time', becomeLeader(s, 'p1', AT_ONCE));
});

export const rivalWhoGoesOn = leading(2, (s) => {
  const free = makeWay(s);
  s.wait(2 * ROUND_TRIP);
  free();
  s.route({ from: 'p0', to: 'r2', kind: 'claim' }, HELD);
  s.until(() => acquisitions(s) > 0);
  s.demand('one-term-suffices', firstToken(s) === 1);
});

import { leadershipMachine } from '@xstate-elect/leadership';
import { HELD, LOST } from '../schedule';
import { AT_ONCE, acquisitions, becomeLeader, LEASE, leading, withOld } from './leadership-steps';

/** p0 has won term 1, but hears of it only when the returned function is called. */
export function slowWinner(s) {
  const hear = s.route({ to: 'p0' }, HELD);
  s.begin('p0');
  s.wait(2);
  return hear;
}

/** p1, of release 1, finds term 1 run out and claims term 2. That claim is held up, and p0 becomes the leader in term 1 after all. */
function strayClaim(s) {
  const hear = slowWinner(s);
  s.wait(LEASE + AT_ONCE);
  s.begin('p1');
  const arrive = s.route(({ from, message }) => from === 'p1' && message.body?.term === 2, HELD);
  s.wait(AT_ONCE);
  hear();
  becomeLeader(s, 'p0');
  return arrive;
}

/** `id` leads on its claim alone, so that no replica learns that earlier terms are over, and crashes. */
export function leadUnannounced(s, id) {
  s.route({ from: id, kind: 'renew' }, LOST);
  becomeLeader(s, id);
  s.world.crash(id);
}

/** p0 resigns and does not stand again. Returns once the replicas have its release. */
export function retire(s) {
  s.route({ from: 'p0', kind: 'peek claim' }, LOST);
  s.simulation.resign('p0');
  s.until(() => s.sent({ kind: 'release' }).length > 0);
  s.wait(2);
}

export const leaderAndWaiter = leading(2, (s) => {
  becomeLeader(s, 'p0');
  s.begin('p1');
  s.wait(5 * LEASE);
  s.demand('waits-quietly', s.sent({ from: 'p1', to: 'r0', kind: 'claim' }).length <= 1);
});

export const leaderOnItsClaimAlone = leading(2, (s) => {
  leadUnannounced(s, 'p0');
  becomeLeader(s, 'p1');
});

export const threeLeadersInTurn = leading(
  3,
  (s, world) => {
    for (const id of ['p0', 'p1', 'p2']) {
      s.demand('in-time', becomeLeader(s, id, LEASE));
      s.wait(AT_ONCE);
      world.crash(id);
      s.wait(2 * LEASE);
    }
  },
  withOld('p1', 'p2'),
);

export const claimThatComesLate = leading(
  2,
  (s) => {
    strayClaim(s)();
    s.wait(AT_ONCE);
  },
  withOld('p1'),
);

export const strayClaimAtOneReplica = leading(
  2,
  (s, world) => {
    strayClaim(s);
    s.simulation.record({ type: 'calm', caller: 'p0' });
    const reconnect = s.route({ from: 'p0', to: 'r2' }, LOST);
    s.wait(2 * LEASE);
    s.write('p1', 'r2');
    world.crash('p1');
    s.wait(LEASE + AT_ONCE);
    reconnect();
    world.crash('r0');
    s.wait(2 * LEASE);
  },
  withOld('p1'),
);

export const winnerWhoHearsLate = leading(2, (s) => {
  const hear = slowWinner(s);
  leadUnannounced(s, 'p1');
  s.wait(2 * LEASE);
  hear();
  s.wait(AT_ONCE);
});

export const oldRenewalThenRelease = leading(3, (s, world) => {
  becomeLeader(s, 'p0');
  s.route({ from: 'p0' }, HELD);
  s.until(() => s.sent({ kind: 'release' }).length > 0);
  world.crash('p0');
  leadUnannounced(s, 'p1');
  s.sent({ from: 'p0', kind: 'renew release' }).forEach(s.hand);
  becomeLeader(s, 'p2');
});

export const electionLongerThanALease = leading(
  2,
  (s) => {
    s.route({}, LEASE / 10);
    s.begin('p0');
    s.wait(LEASE / 2);
    s.begin('p1');
    s.demand(
      'in-time',
      s.until(() => acquisitions(s) > 0, 3 * LEASE),
    );
  },
  { protocol: 'paper' },
);

export const newcomersAfterACrashedWinner = leading(2, (s, world) => {
  slowWinner(s);
  world.crash('p0');
  s.begin('p1');
  for (let turn = 0; turn < 8 && acquisitions(s) === 0; turn++) {
    world.restart('p1');
    s.wait(LEASE / 2);
  }
  s.demand('in-time', acquisitions(s) > 0);
});

export const renewalAfterItsRelease = leading(
  2,
  (s) => {
    becomeLeader(s, 'p0');
    retire(s);
    s.sent({ from: 'p0', kind: 'renew' }).forEach(s.hand);
    s.demand('in-time', becomeLeader(s, 'p1', AT_ONCE));
  },
  withOld('p0'),
);

export const handOver = leading(2, (s) => {
  becomeLeader(s, 'p0');
  s.begin('p1');
  s.wait(AT_ONCE);
  retire(s);
  s.demand('in-time', becomeLeader(s, 'p1', AT_ONCE));
});

export const candidateWhoGivesUp = leading(2, (s) => {
  slowWinner(s);
  s.simulation.resign('p0');
  s.wait(2);
  s.demand('in-time', becomeLeader(s, 'p1', AT_ONCE));
});

/** p1's write starts the grants, and p0 wins the rounds. */
function winOnAnothersGrants(s) {
  const frees = [s.direct('p0'), s.direct('p1')];
  s.calls('p0 p1', 'r0 r1', 1);
  s.write('p1', 'r0 r1 r2');
  s.calls('p0', 'r0 r1', 9);
  return frees;
}

const loserWithdraws = (confirms) =>
  leading(
    2,
    (s) => {
      const [, freeLoser] = winOnAnothersGrants(s);
      if (confirms) s.call('p0', 'r0 r1');
      s.simulation.resign('p1');
      freeLoser();
      s.wait(2 * AT_ONCE);
    },
    { protocol: 'paper' },
  );

export const withdrawalBeforeTheConfirmation = loserWithdraws(false);
export const withdrawalAfterTheConfirmation = loserWithdraws(true);

export const candidateWhoNeverSucceeds = leading(
  1,
  (s) => {
    s.route({ kind: 'renew' }, LOST);
    s.begin('p0');
    s.wait(20 * LEASE);
    const attempts = new Set(s.sent({ kind: 'close' }).map(({ message }) => message.call)).size;
    // An attempt itself is given up within a lease, less the grace.
    const { lease, grace } = s.simulation.actorOf('p0').getSnapshot().context;
    s.demand('backs-off', (20 * LEASE) / attempts > 1.2 * lease - grace);
  },
  { protocol: 'paper' },
);

export const nameOfACrashedHolder = leading(
  2,
  (s, world) => {
    becomeLeader(s, 'p0');
    world.crash('p0');
    s.demand('in-time', becomeLeader(s, 'p1', 2 * LEASE));
  },
  { size: 1 },
);

export const keyThatLooksLikeAName = leading(
  1,
  (s, world) => {
    world.run('other', leadershipMachine, { key: '0:key' }).start();
    s.wait(AT_ONCE);
    s.demand('in-time', becomeLeader(s, 'p0', AT_ONCE));
  },
  { size: 1, calm: false },
);

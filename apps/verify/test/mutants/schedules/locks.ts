import { leadershipMachine, withLock } from '@xstate-elect/leadership';
import { HELD, LOST } from '../schedule';
import { AT_ONCE, becomeLeader, LEASE, leading, untilRenewal, withFloors } from './leadership-steps';

/** Calls the real `withLock` on a guest. Its section ends when it is told to, or at once. Returns when each run began. */
function lock(s, id, { lasts = false, ...options }) {
  const runs = [];
  const section = ({ signal }) => {
    runs.push(s.world.now);
    // biome-ignore lint/suspicious/noThenProperty: a promise would settle outside the simulation
    return { then: (end) => (lasts ? signal.addEventListener('abort', end) : s.world.after(0, end)) };
  };
  withLock(s.start(id), { key: 'key', lease: LEASE, wait: Number.POSITIVE_INFINITY, ...options }, section).catch(
    () => {},
  );
  return runs;
}

function demandRest(s, [began], atLeast) {
  s.demand('in-time', becomeLeader(s, 'p0', 2 * atLeast));
  s.demand('key-rests', s.world.now >= began + atLeast - AT_ONCE);
}

const afterASection = (between) =>
  leading(1, (s, world) => {
    const runs = lock(s, 'cron', { atLeast: 5 * LEASE });
    s.wait(AT_ONCE);
    between(world);
    demandRest(s, runs, 5 * LEASE);
  });

export const claimDuringARest = afterASection(() => {});

export const restartsDuringARest = afterASection((world) => {
  for (const id of world.replicas) world.restart(id);
});

export const restOfASectionThatNeverRan = leading(1, (s) => {
  const controller = new AbortController();
  lock(s, 'cron', { atLeast: 5 * LEASE, signal: controller.signal });
  s.until(() => s.sent({ kind: 'renew' }).length > 0);
  s.route({ to: 'cron' }, LOST);
  s.wait(2);
  controller.abort();
  s.wait(2);
  s.demand('in-time', becomeLeader(s, 'p0', AT_ONCE));
});

/** Two sections crash before they are announced. The first one's announcement arrives during the second one's rest. */
export const announcementOfAnEarlierRest = leading(1, (s, world) => {
  s.route(({ message }) => message.body?.holder && message.body.rest, HELD);
  const [, runs] = [LEASE, 10 * LEASE].map((atLeast, turn) => {
    const runs = lock(s, `cron${turn}`, { atLeast, lasts: true });
    s.until(() => runs.length > 0);
    world.crash(`cron${turn}`);
    s.wait(2 * LEASE);
    return runs;
  });
  s.take({ from: 'cron1' });
  s.take({ from: 'cron0' }).forEach(s.hand);
  demandRest(s, runs, 10 * LEASE);
});

export const sectionCutOff = leading(1, (s, world) => {
  const runs = lock(s, 'cron', { lasts: true });
  s.wait(AT_ONCE);
  world.partition(['cron']);
  s.wait(2 * LEASE);
  world.heal();
  s.wait(5 * LEASE);
  s.demand('runs-once', runs.length === 1);
});

/** p0 leads, and holds a second lease of the same kind. Returns once it has sent a batch. */
function leadTwoKeys(s) {
  becomeLeader(s, 'p0');
  const { lease, grace } = s.simulation.actorOf('p0').getSnapshot().context;
  s.world.run('p0', leadershipMachine, { key: 'second', lease, grace }).start();
  s.demand('batches', untilRenewal(s, 'batch'));
}

export const slowRepliesToABatch = leading(
  2,
  (s, world) => {
    leadTwoKeys(s);
    s.route({ to: 'p0' }, 150);
    s.route({ from: 'p0' }, LOST);
    s.wait(160);
    world.crash('p0');
    becomeLeader(s, 'p1');
  },
  withFloors(0, 0, 0),
);

/** r2 is granted to a stray candidate, and p0 loses r0. Each batch has a quorum, but one of its leases has none. */
export const batchWithADeclinedLease = leading(
  2,
  (s, world) => {
    s.route({ from: 'stray', to: 'r0 r1' }, LOST);
    const stray = world.run('stray', leadershipMachine, { key: 'key', lease: 10 * LEASE }).start();
    s.wait(2);
    leadTwoKeys(s);
    s.route({ from: 'p0', to: 'r0' }, LOST);
    s.wait(2 * LEASE);
    world.crash('p0');
    stray.stop();
    world.partition(['r1']);
    becomeLeader(s, 'p1');
  },
  withFloors(0, 0, 5),
);

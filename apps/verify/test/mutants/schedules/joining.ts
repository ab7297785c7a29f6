import { changeSchedule, WHILE } from '../change-schedule';
import { LOST } from '../schedule';
import { becomeLeader, LEASE } from './leadership-steps';

const NEWCOMERS = ['n0', 'n1', 'n2'];
const SECONDS = 3000;
const UNFOUNDED = { layout: { founded: false } };

const joined = (play, setting) => changeSchedule(play, { changes: { voters: 3 }, ...setting });

function startCopies(world, ids = NEWCOMERS) {
  for (const id of ids) world.join(id);
}

export const foundingInAPartition = joined((s, world) => {
  startCopies(world);
  world.partition(NEWCOMERS);
  s.wait(SECONDS);
}, UNFOUNDED);

export const foundingByTooFew = joined(
  (s, world) => {
    s.wait(SECONDS);
    s.demand('waits', !world.roster);
    world.join('n0');
  },
  { ...UNFOUNDED, replicas: 2 },
);

export const copyBesideACluster = joined((s, world) => {
  world.join('n0', { voters: 1 });
  s.wait(SECONDS);
});

/** r2 never hears that r0 has founded a cluster with it. Then the name leads to r2 and two new copies. */
export const founderOutOfSight = joined(
  (s, world) => {
    s.route({ to: 'r2', kind: 'list' }, LOST);
    s.until(() => world.roster);
    world.partition(['r0', 'r1']);
    for (const id of ['r0', 'r1']) world.host(id).isBehindName = false;
    s.route({ to: 'r2', kind: 'list', from: 'n0 n1' }, 1);
    startCopies(world, ['n0', 'n1']);
    s.wait(SECONDS);
  },
  { ...UNFOUNDED, calm: false },
);

export const everyCopyReplacedAtOnce = joined(
  (s, world) => {
    becomeLeader(s, 'p0');
    for (const id of ['p0', ...world.replicas]) world.retire(id);
    s.wait(2 * LEASE);
    startCopies(world);
    becomeLeader(s, 'p1');
  },
  { ...UNFOUNDED, procedure: 'leadership', lease: LEASE, excuses: ['one-cluster'], calm: false },
);

export const twoVotersStop = joined((s, world) => {
  startCopies(world, ['n0', 'n1']);
  s.wait(WHILE);
  for (const id of ['r0', 'r1']) world.leave(id);
  s.expectList('n0 n1 r2');
});

export const silentVoter = joined((s, world) => {
  world.join('n0');
  world.retire('r0');
  s.wait(12_000);
  s.demand('waits', world.voters.includes('r0'));
  s.expectList('n0 r1 r2', 8000);
});

import { HELD, LOST, schedule } from '../schedule';
import { AT_ONCE, acquisitions, becomeLeader, hasLost, LEASE, leading, wipe } from './leadership-steps';

const UNFOUNDED = { founded: false };
const MEETING = 5000;

const contextOf = (s, id) => s.processorOf(id).getSnapshot().context;

/** p0 claims at r0 and r1, `between` happens, and p1 claims at r1 and r2. */
const twoClaims = (between, setting = {}) =>
  schedule({ participants: 2, ...setting }, (s, world) => {
    s.direct('p0');
    s.call('p0', 'r0 r1');
    between(s, world);
    s.direct('p1');
    s.finish('p1', 'r1 r2');
  });

export const restartBetweenClaims = twoClaims((_, world) => world.restart('r1'));

export const crashBeforeTheSync = twoClaims((_, world) => world.restart('r1'), { layout: { sync: 20 } });

export const wipeBetweenClaims = twoClaims((s) => wipe(s, 'r1'));

export const wipeWithAPeerAway = twoClaims((s, world) => {
  world.partition(['r0']);
  wipe(s, 'r1');
});

export const voteFromAnEarlierLife = schedule({ participants: 2 }, (s) => {
  s.direct('p0');
  s.call('p0', 'r1');
  wipe(s, 'r1');
  s.call('p0', 'r0');
  s.direct('p1');
  s.finish('p1', 'r1 r2');
});

const afterTheLeadersCrash = (between) =>
  leading(2, (s, world) => {
    becomeLeader(s, 'p0');
    s.wait(2);
    world.crash('p0');
    between(s, world);
    becomeLeader(s, 'p1');
  });

export const restartsWithinALease = afterTheLeadersCrash((_, world) => {
  for (const id of world.replicas) world.restart(id);
});

export const restartsAfterALease = afterTheLeadersCrash((s, world) => {
  s.wait(2 * LEASE);
  for (const id of world.replicas) world.restart(id);
});

export const wipesWithinALease = afterTheLeadersCrash((s, world) => {
  for (const id of world.replicas) wipe(s, id);
});

export const foundingByTwoPairs = schedule({ participants: 2, layout: UNFOUNDED }, (s, world) => {
  world.partition(['r2']);
  s.begin('p0');
  s.wait(MEETING);
  world.partition(['r0']);
  wipe(s, 'r1');
  s.begin('p1');
  s.wait(AT_ONCE);
});

export const foundingWithOneAway = schedule({ participants: 1, layout: UNFOUNDED }, (s, world) => {
  world.partition(['r2']);
  s.demand(
    'says-whom-it-awaits',
    s.until(() => contextOf(s, 'r0').waitingFor.includes('r2')),
  );
  world.heal();
  s.demand(
    'in-time',
    s.until(() => world.replicas.every((id) => world.host(id).voting)),
  );
});

export const bootstrapWithOneDown = schedule({ participants: 1, layout: UNFOUNDED }, (s, world) => {
  world.crash('r2');
  for (const id of ['r0', 'r1']) s.start(id, { bootstrap: true });
  s.demand(
    'in-time',
    s.until(() => world.host('r0').voting && world.host('r1').voting),
  );
});

/** Two of three lose their disks and come back with the flag. The third is slow to answer, and then cut off. */
export const bootstrapLeftOn = twoClaims(
  (s, world) => {
    for (const id of ['r1', 'r2']) world.host(id).overrides.bootstrap = true;
    s.route({ from: 'r0' }, 300);
    for (const id of ['r1', 'r2']) world.restart(id, { wipe: true });
    s.wait(MEETING);
    s.route({ from: 'r0' }, LOST);
    s.wait(2 * MEETING);
  },
  { calm: false },
);

export const everyDiskLost = leading(
  1,
  (s, world) => {
    becomeLeader(s, 'p0');
    const before = contextOf(s, 'p0').cluster;
    for (const id of world.replicas) world.restart(id, { wipe: true });
    s.demand(
      'gives-up',
      s.until(() => hasLost(s), LEASE / 2),
    );
    s.demand(
      'reports-it',
      s.until(() => contextOf(s, 'p0').cluster !== before, LEASE),
    );
    s.demand(
      'in-time',
      s.until(() => acquisitions(s) > 1),
    );
  },
  // The guarantees end with the cluster, and its tokens begin again.
  { layout: UNFOUNDED, excuses: ['tokens-rise'] },
);

export const callerWithAnotherList = schedule({ participants: 2, calm: false, excuses: ['no-errors'] }, (s) => {
  s.world.host('p1').overrides.replicas = ['r2'];
  s.route({ from: 'p0', to: 'r2' }, HELD);
  s.begin('p0');
  s.begin('p1');
  s.wait(AT_ONCE);
});

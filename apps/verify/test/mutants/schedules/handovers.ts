import { changeable, changeMoves, changeSchedule, step, WHILE } from '../change-schedule';
import { BRIEF_ENTITIES, LEASE as MACHINE_LEASE, machineSchedule } from '../machine-schedule';
import { HELD, LOST } from '../schedule';
import { becomeLeader, LEASE, wipe } from './leadership-steps';

const ALL = 'r0 r1 r2';

/** p0 asks the old list and p1 the new one, and they cannot reach each other's. */
function electOnBothSides(s, world, oldSide) {
  world.partition(['p0', ...oldSide]);
  for (const id of ['p0', 'p1']) s.begin(id);
  s.wait(3 * WHILE);
}

export const callerOfTheOldList = changeSchedule((s) => {
  s.change('n0 n1');
  s.route(step('seal', { to: 'p0' }), LOST);
  s.beginAt('p0', 'r0 r1');
  s.beginAt('p1', 'r2 n0 n1');
  s.wait(3 * WHILE);
});

export const voteUnderTheOldList = changeSchedule((s, world) => {
  s.beginAt('p0', 'r0');
  world.partition(['r0', 'p0']);
  s.change('n0', 'r0');
  s.wait(3 * WHILE);
  s.beginAt('p1', 'r2 n0');
  s.wait(3 * WHILE);
  s.route({ from: 'p0', to: 'r1' }, 1);
  world.partition(['r0']);
  s.wait(3 * WHILE);
});

export const restartsAfterTheSeal = changeSchedule((s, world) => {
  s.keepLeavers();
  s.change('n0', ALL);
  world.partition(world.replicas);
  for (const id of world.replicas) world.restart(id);
  electOnBothSides(s, world, world.replicas);
});

export const crashWhileSealing = changeSchedule(
  (s, world) => {
    s.propose('n0', 'r0');
    s.until(() => s.sent(({ message }) => message.body?.isSealed).length > 0);
    s.wait(1);
    world.partition(['r0']);
    world.restart('r0');
    electOnBothSides(s, world, ['r0']);
  },
  { replicas: 1, layout: { sync: 200 }, seeds: [1, 2, 3, 4] },
);

/** Only r0 of two is sealed. It loses its state, and copies that of r1. */
export const wipeOfHalfAList = changeSchedule(
  (s, world) => {
    s.route(step('seal', { to: 'r1' }), LOST);
    s.keepLeavers();
    s.propose('n0', 'r0 r1');
    s.wait(WHILE);
    world.partition(world.replicas);
    wipe(s, 'r0');
    electOnBothSides(s, world, world.replicas);
  },
  { replicas: 2, calm: false },
);

/** p0 wins at r0 and r1 after the copy ahead, and at first only r2 can be merged. */
const lateWinner = (between) =>
  changeSchedule((s, world) => {
    const decide = s.prepare('n0', ALL);
    s.beginAt('p0', 'r0 r1');
    s.route(step('merge', { to: 'r0 r1' }), HELD);
    decide();
    between(s, world);
    s.begin('p1');
    s.wait(WHILE);
  });

export const winnerAfterTheCopy = lateWinner(() => {});

export const wipeOfASource = lateWinner((s, world) => {
  world.restart('r1', { wipe: true });
  s.route(step('merge', { to: 'r1' }), 1);
  world.restart('n0');
  s.wait(3 * WHILE);
});

/** r1 hands its state over, loses it with its seal, and votes in the old list again. */
export const pageFromAnEarlierLife = changeSchedule((s, world) => {
  const decide = s.prepare('n0', ALL);
  s.route(step('seal', { to: 'r0 r2' }), LOST);
  decide();
  world.partition(['n0', 'operator']);
  wipe(s, 'r1');
  s.beginAt('p0', 'r0 r1');
  s.route(step('seal', { to: 'r2' }), 1);
  world.partition(['r0', 'r1']);
  s.wait(3 * WHILE);
  s.begin('p1');
  s.wait(3 * WHILE);
});

export const restartAfterTheMerge = changeSchedule((s, world) => {
  s.beginAt('p0', 'r0 r1');
  s.change('', 'r0 r1');
  world.restart('r2');
});

export const wipeOfANewcomer = changeSchedule((s, world) => {
  s.change('n0 n1 n2', ALL);
  s.route({ from: 'p0', to: 'n2' }, LOST);
  s.begin('p0');
  s.wait(WHILE);
  world.partition(['n0']);
  wipe(s, 'n1');
  s.begin('p1');
  s.wait(3 * WHILE);
});

/** The one newcomer that has merged is lost, so the others need the leavers' state. */
export const lossOfTheFirstHeir = changeSchedule((s, world) => {
  const letGo = s.route(step('merge', { from: 'n1 n2' }), HELD);
  s.propose('n0 n1 n2', ALL);
  s.wait(3 * WHILE);
  world.retire('n0');
  letGo();
  s.demand(
    'changes',
    s.until(() => world.host('n1').voting && world.host('n2').voting),
  );
});

const leading = (play, more) => changeSchedule(play, { procedure: 'leadership', lease: LEASE, ...more });

export const changeWithinALease = leading((s, world) => {
  becomeLeader(s, 'p0');
  s.wait(2);
  world.crash('p0');
  s.change('n0', ALL);
  becomeLeader(s, 'p1');
});

function leadAndCrash(s, world, id) {
  becomeLeader(s, id);
  world.crash(id);
  s.wait(2 * LEASE);
}

const FORGETFUL = { cluster: { forgetAfter: 100 } };

export const changeAfterForgetting = leading((s, world) => {
  leadAndCrash(s, world, 'p0');
  s.change('n0', ALL);
  becomeLeader(s, 'p1');
}, FORGETFUL);

/** r2 still has term 1, and the others have forgotten term 2. */
const withAStaleTerm = (change) =>
  leading(
    (s, world) => {
      s.start('r2', { forgetAfter: 60_000 });
      leadAndCrash(s, world, 'p0');
      s.confine('p1', 'r0 r1');
      leadAndCrash(s, world, 'p1');
      change(s, world);
      becomeLeader(s, 'p2');
    },
    { ...FORGETFUL, participants: 3 },
  );

export const staleTermAtANewcomer = withAStaleTerm((s, world) => {
  world.host('n0').overrides.forgetAfter = 60_000;
  s.change('n0', ALL);
});

export const staleTermAtAMember = withAStaleTerm((s, world) => {
  s.start('r0', { forgetAfter: 60_000 });
  world.crash('r1');
  s.change('', 'r1 r2');
});

/** The sender's clock is behind, so that its receipts are old at once and the marker may be purged. */
export const deleteAfterTheCopy = machineSchedule(
  BRIEF_ENTITIES,
  (moves, world) => {
    const s = changeMoves(moves, world);
    world.jump('p3', -80_000 + MACHINE_LEASE);
    s.request('p3');
    const decide = s.prepare('n0', ALL);
    s.request('p3', { op: 'delete' });
    s.wait(4 * MACHINE_LEASE);
    decide();
    s.request('p4', { op: 'read' });
  },
  changeable(),
);

import { SimulatedDatabase } from '../../../src/databases/server';
import { BRIEF_ENTITIES, ENTITIES, LEASE, MOMENT, machineSchedule, SINGLETON } from '../machine-schedule';
import { LOST } from '../schedule';

export const writeBetweenAReadAndItsWriteBack = machineSchedule(SINGLETON, (s) => {
  const writeBack = s.holdWrites('p1');
  s.overthrow('p0', 'p1');
  s.request('p0');
  writeBack();
  s.request('p3');
});

export const fenceAfterAWipe = machineSchedule(SINGLETON, (s, world) => {
  const writeBack = s.holdWrites('p1');
  s.missing('p1', 'r2');
  s.overthrow('p0', 'p1');
  world.restart('r1', { wipe: true });
  s.until(() => world.host('r1').voting);
  s.missing('p0', 'r0');
  s.request('p0');
  writeBack();
  s.request('p3');
});

export const checkpointAfterAWipe = machineSchedule(SINGLETON, (s, world) => {
  s.missing('p0', 'r2');
  s.request('p3');
  world.restart('r1', { wipe: true });
  s.until(() => world.host('r1').voting);
  s.missing('p1', 'r0');
  s.replace('p0', 'p1');
});

export const readFromAnOldHost = machineSchedule(ENTITIES, (s) => {
  s.request('p3');
  s.overthrow('p0', 'p1');
  s.request('p3');
  s.request('p0', { op: 'read' });
});

export const copyOfAnEarlierWrite = machineSchedule(SINGLETON, (s) => {
  s.request('p3');
  const earlier = s.sent({ kind: 'write' });
  s.request('p3');
  earlier.forEach(s.hand);
  s.replace('p0', 'p1');
});

export const writeAfterAReload = machineSchedule(BRIEF_ENTITIES, (s) => {
  for (let count = 0; count < 3; count++) s.request('p3');
  s.wait(LEASE);
  s.request('p3');
  s.replace('p0', 'p1');
});

/** r0 keeps the first term's last write, whose sequence is higher than any of the second term's. */
export const replicaThatMissedATerm = machineSchedule(SINGLETON, (s) => {
  for (let count = 0; count < 4; count++) s.request('p3');
  s.missing('p1', 'r0');
  s.replace('p0', 'p1');
  s.request('p3');
  s.missing('p2', 'r2');
  s.replace('p1', 'p2');
});

/** p0's write reaches only r0, and p0's own sender dies with it. The next two hosts read from different quorums. */
function readsAfterAWriteAtAMinority(s, firstMisses, secondMisses, wish) {
  s.request('p3', { actor: 'other' });
  // The read that finds nothing must go through.
  s.route({ from: 'p0', to: 'r1 r2', kind: 'write' }, LOST);
  s.request('p0', wish);
  s.route({ from: 'p1', to: firstMisses, kind: 'read' }, LOST);
  s.replace('p0', 'p1');
  const first = s.request('p3', { op: 'read' });
  s.missing('p2', secondMisses);
  s.replace('p1', 'p2');
  return first;
}

export const stepAtAMinority = machineSchedule(ENTITIES, (s) => {
  s.demand('reaches-its-state', readsAfterAWriteAtAMinority(s, 'r2', 'r0').applied.length === 1);
  s.request('p3', { op: 'read' });
});

export const unseenStepAtAMinority = machineSchedule(ENTITIES, (s) => {
  s.demand('reaches-its-state', readsAfterAWriteAtAMinority(s, 'r0', 'r2').applied.length === 0);
  s.demand('nothing-surfaces', s.request('p3', { op: 'read' }).applied.length === 0);
});

export const timerAtAMinority = machineSchedule(ENTITIES, (s) => {
  s.demand('reaches-its-state', readsAfterAWriteAtAMinority(s, 'r2', 'r0', { timer: 3000 }).applied.length === 1);
});

export const lostWrite = machineSchedule(SINGLETON, (s, world) => {
  s.request('p3');
  s.watch('p4');
  s.holdWrites('p0');
  s.request('p3', { waits: true });
  s.take({ kind: 'write' });
  // Its sender goes too, or it would send the event again.
  world.crash('p3');
  s.replace('p0', 'p1');
});

export const stepDuringAWrite = machineSchedule(SINGLETON, (s, world) => {
  s.holdWrites('p0');
  s.request('p4');
  s.request('p3');
  s.take({ kind: 'write' }).forEach(s.hand);
  s.wait(MOMENT);
  s.take({ kind: 'write' });
  world.crash('p3');
  s.replace('p0', 'p1');
});

export const oldHostOnADatabase = machineSchedule(
  SINGLETON,
  (s, world) => {
    s.request('p3');
    s.wait(LEASE / 2);
    world.drift('p0', 0.001);
    s.begin('p1');
    s.wait(3 * LEASE);
    s.request('p1');
    s.request('p0');
    world.crash('p0');
    world.crash('p1');
  },
  {
    replicas: 1,
    prepare(s, world) {
      const database = new SimulatedDatabase(world);
      for (const id of s.simulation.participants) database.serve(world.host(id));
      s.host = (id) => {
        s.begin(id);
        s.wait(LEASE / 2);
      };
    },
  },
);

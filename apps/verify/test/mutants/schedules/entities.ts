import { connectEntities } from '@xstate-elect/cluster-actors/entities';
import { runtimeOf } from '@xstate-elect/processor';
import { createMachine, fromCallback } from 'xstate';
import { BRIEF_ENTITIES, ENTITIES, LEASE, MOMENT, machineSchedule, relayed, SINGLETON } from '../machine-schedule';

const hasPurged = (s) => s.sent(({ message }) => message.body?.purge !== undefined).length > 0;

/** Deletes the entity, and lets its receipts grow old. Returns whether its marker was then purged. */
function deleteLongAgo(s, world) {
  s.request('p3', { op: 'delete' });
  world.skip(90_000);
  const isPurged = s.until(() => hasPurged(s), 3 * LEASE);
  s.wait(MOMENT);
  return isPurged;
}

export const replicaThatMissedADelete = machineSchedule(BRIEF_ENTITIES, (s, world) => {
  s.request('p3');
  s.missing('p0', 'r2');
  deleteLongAgo(s, world);
  s.missing('p1', 'r0');
  s.replace('p0', 'p1');
  s.request('p3', { op: 'read' });
});

/** The sender's clock is behind, so that its receipt is old at once. A jump of the host's clock would end its term. */
export const copyOfAWriteAfterAPurge = machineSchedule(BRIEF_ENTITIES, (s, world) => {
  world.jump('p3', -80_000 + LEASE);
  s.request('p3');
  const writes = s.sent({ kind: 'write' });
  s.request('p3', { op: 'delete' });
  s.demand(
    'reaches-its-state',
    s.until(() => hasPurged(s)),
  );
  s.wait(MOMENT);
  writes.forEach(s.hand);
  s.request('p4', { op: 'read' });
});

export const copyOfAParcelAfterAPurge = machineSchedule(BRIEF_ENTITIES, (s, world) => {
  s.request('p3');
  const parcels = s.sent(relayed('parcel', 'p3'));
  s.demand('reaches-its-state', deleteLongAgo(s, world));
  parcels.forEach(s.hand);
  s.wait(MOMENT);
});

export const copyOfAParcelAfterADelete = machineSchedule(BRIEF_ENTITIES, (s) => {
  s.request('p3');
  const parcels = s.sent(relayed('parcel', 'p3'));
  s.request('p3', { op: 'delete' });
  s.wait(2 * LEASE);
  parcels.forEach(s.hand);
  s.wait(MOMENT);
});

export const timerOfALostHost = machineSchedule(ENTITIES, (s) => {
  s.request('p3', { timer: 2 * LEASE });
  const { values } = s.sent({ kind: 'write' }).at(-1).message.body;
  s.demand('index-first', values[0][0].startsWith('i'));
  s.replace('p0', 'p1');
});

export const timerOfAnIdleEntity = machineSchedule(BRIEF_ENTITIES, (s) => {
  s.request('p3', { timer: 2 * LEASE });
});

export const timerBeforeATakeOver = machineSchedule(SINGLETON, (s) => {
  s.request('p3', { timer: MOMENT });
  s.wait(MOMENT);
  s.replace('p0', 'p1');
});

export const secondHostOfTwoShards = machineSchedule({ entities: { ...ENTITIES.entities, shards: 2 } }, (s) => {
  s.host('p1');
});

export const stepThatThrowsBesideAChild = machineSchedule(SINGLETON, (s) => {
  let running = 0;
  const child = fromCallback(() => {
    running++;
    return () => running--;
  });
  const fail = () => {
    throw new Error('no');
  };
  const machine = createMachine({ invoke: { src: 'child' }, on: { fail: { actions: fail } } }, { actors: { child } });
  const { sender } = connectEntities(runtimeOf(s.processorOf('p3')), { kind: 'parent', machine, shards: 1 });
  let answers = 0;
  for (const type of ['begin', 'fail'])
    sender.request({ op: 'ask', id: 'a', event: JSON.stringify({ type }) }, {}, () => answers++);
  s.demand('stops-its-children', s.until(() => answers === 2) && running === 1);
});

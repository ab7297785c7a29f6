import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createActor } from 'xstate';
import { settled, startCluster, tick } from '../../test-support/cluster';
import { ask, singleton, startEntities } from '../../xstate-elect/src/index';
import { add, alarm, list } from './machines';

// All that one replica had stored at midnight. Every later version must go on from it.
const FORMAT_1 = JSON.parse(readFileSync(new URL('fixtures/format-1.json', import.meta.url), 'utf8'));
const MIDNIGHT = Date.UTC(2026, 0, 1);

async function replicaOn(stored) {
  const { start, storages } = await startCluster({ size: 1, disks: true });
  vi.setSystemTime(MIDNIGHT);
  const { entries } = storages.get('a');
  entries.clear();
  for (const [key, value] of Object.entries(stored)) entries.set(key, JSON.stringify(value));
  const processor = start('a');
  const actor = createActor(singleton(list), { input: { processor, key: 'list 名' } }).start();
  onTestFinished(() => actor.stop());
  const storedAt = (ending) => JSON.parse([...entries].find(([key]) => key.endsWith(ending))[1])?.value;
  return { processor, actor, storedAt };
}

test('format 1 opens whole: state, ask ids, the number of shards, timers and markers', async () => {
  const { processor, actor, storedAt } = await replicaOn(FORMAT_1);
  const options = { kind: 'alarm', machine: alarm };
  await expect(settled(startEntities(processor, options).read('set'))).rejects.toThrow('has 4 shards, not 64');
  const alarms = startEntities(processor, { ...options, shards: 4 });
  expect((await settled(ask(actor, add(2), { id: 'request' }))).context.items).toEqual([1, 2]);
  await tick(100_000);
  expect([JSON.parse(storedAt(':aset')).snapshot.context.rings, storedAt(':adeleted')]).toEqual([1, undefined]);
  expect((await settled(alarms.read('off'))).value).toBe('off');
  expect(await settled(alarms.read('deleted'))).toBeUndefined();
});

test.each([
  ['{"format":2}', 'its checkpoint has the newer format 2'],
  ['{"format":1', 'its checkpoint is damaged'],
])('the checkpoint %s is named and left as it is', async (value, reason) => {
  const key = Object.keys(FORMAT_1).find((one) => one.endsWith('list 名:a'));
  const { actor, storedAt } = await replicaOn({ ...FORMAT_1, [key]: { ...FORMAT_1[key], value } });
  await expect(settled(ask(actor, add(3)))).rejects.toThrow(reason);
  expect(storedAt(key)).toBe(value);
});

test('a replica that is nearly full makes no entity, and goes on with those that do not grow', async () => {
  const value = 'x'.repeat(1_000_000);
  const { start, storages } = await startCluster({ size: 1, disks: true });
  const options = { kind: 'alarm', machine: alarm, shards: 1, lease: 100 };
  await settled(startEntities(start('a'), options).ask('old', { type: 'set', delay: 100_000 }));
  const ballast = Array.from({ length: 250 }, (_, at) => [
    `checkpoint:c:ballast:a${at}`,
    { token: 1, sequence: 1, value },
  ]);
  const disk = storages.get('a');
  const storage = { open: (id, events) => disk.open(id, { loaded: (kept) => events.loaded([...kept, ...ballast]) }) };
  const alarms = startEntities(start('a', { storage }), options);
  await expect(settled(alarms.ask('new', { type: 'unset' }))).rejects.toThrow('the replicas hold their limit');
  expect((await settled(alarms.ask('old', { type: 'unset' }))).value).toBe('off');
});

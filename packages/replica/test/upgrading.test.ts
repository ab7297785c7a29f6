import { readReplicas } from '@xstate-elect/processor';
import { expect, test } from 'vitest';
import { keptStorage } from '../../test-support/cluster';
import { script } from '../../test-support/script';
import { ask, asRelease1 } from './moves';

const floors = (s, ids = 'abc') => [...ids].map((id) => ask(s, id, 'cluster', '', { op: 'ping' })()?.floor);

function run(s, ms) {
  for (let time = 0; time < ms; time += 200) {
    s.flow();
    s.wait(200);
  }
}

/** A cluster that was founded with `c` on release 1. */
function mixedCluster() {
  const s = script();
  const older = asRelease1(s, 'c');
  for (const id of 'abc') s.world.crash(id);
  s.take();
  const disks = { a: keptStorage(), b: keptStorage(), c: keptStorage() };
  const upgrades = [];
  const start = (id) => s.start(id, { storage: disks[id] }).on('upgraded', () => upgrades.push(id));
  for (const id of 'abc') start(id);
  run(s, 12_000);
  return { s, older, disks, upgrades, start };
}

test('a cluster that all its replicas found is upgraded from its first vote, and asks nothing more', () => {
  const s = script();
  const letters = s.sent().length;
  run(s, 20_000);
  expect(s.sent()).toHaveLength(letters);
  expect(floors(s)).toEqual([0, 0, 0]);
});

test('a founder that hears of the founding late is upgraded from its first vote too', () => {
  const s = script();
  for (const id of 'abc') s.world.crash(id);
  s.take();
  const isReady = (id) => s.processorOf(id).getSnapshot().value === 'ready';
  for (const id of 'abc') s.start(id);
  s.flow(() => !isReady('a'));
  s.take();
  s.world.crash('b');
  s.wait(400);
  s.flow(() => !isReady('c'));
  expect(floors(s, 'ac')).toEqual([0, 0]);
});

test('no replica is upgraded while one is older, and all are as soon as that one wakes with the new code', () => {
  const { s, older, disks, upgrades, start } = mixedCluster();
  expect(floors(s, 'ab')).toEqual([undefined, undefined]);
  expect(disks.a.entries.has('floor')).toBe(false);
  older.clear();
  start('c');
  s.flow();
  expect([floors(s), upgrades.sort()]).toEqual([[0, 0, 0], [...'abc']]);
  start('a');
  expect([floors(s, 'a'), upgrades.length]).toEqual([[0], 3]);
});

test('a replica that missed the waking asks again', () => {
  const { s, older } = mixedCluster();
  older.clear();
  run(s, 8000);
  expect(floors(s)).toEqual([0, 0, 0]);
});

test('a bootstrapped cluster is upgraded only once the missing replica has been heard', () => {
  const s = script();
  for (const id of 'abc') s.world.crash(id);
  for (const id of 'ab') s.start(id, { bootstrap: true });
  run(s, 12_000);
  expect(ask(s, 'a', 'cluster', '', { op: 'ping' })()).toMatchObject({ verdict: 'ok' });
  expect(floors(s, 'ab')).toEqual([undefined, undefined]);
  s.start('c');
  s.flow();
  expect(floors(s)).toEqual([0, 0, 0]);
});

test.each([
  { op: 'meet', confirming: false },
  { op: 'reserve', cluster: 'any', life: 1 },
  { op: 'copy', cluster: 'any', life: 1, after: '' },
])("an upgraded replica refuses an older replica's $op by name", (body) => {
  expect(ask(script(), 'a', 'cluster', '', body, 'c')()).toMatchObject({
    verdict: 'refused',
    body: expect.stringContaining('replica "c" runs an older version'),
  });
});

test("it still tells an older guest how it stands, and a replica of today's code", async () => {
  const s = script();
  expect(ask(s, 'a', 'cluster', '', { op: 'meet', confirming: false })().verdict).toBe('ok');
  const reading = readReplicas(s.processorOf('c'));
  s.flow();
  expect((await reading).map(({ state }) => state)).toEqual(Array(3).fill('voting'));
});

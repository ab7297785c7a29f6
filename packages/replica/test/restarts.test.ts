import { electionMachine } from '@xstate-elect/election';
import { expect, test } from 'vitest';
import { keptStorage, settled, startCluster, tick, track, until } from '../../test-support/cluster';
import { outputOf, script } from '../../test-support/script';
import { elect, NoQuorumError, whenReady } from '../../xstate-elect/src/index';

const among = (ids) => (letter) => ids.includes(letter.from) && ids.includes(letter.to);

test('a replica that voted and restarts with its data remembers', async () => {
  const { network, start } = await startCluster({ disks: true });
  network.partition(['p', 'a', 'b']);
  expect(await settled(elect(start('p'), { key: 'k' }))).toMatchObject({ won: true });
  network.partition(['q', 'b', 'c']);
  start('b');
  expect(await settled(elect(start('q'), { key: 'k' }))).toMatchObject({ won: false });
});

test('a replica that voted and restarts empty does not vote until it has copied its peers', async () => {
  const { network, start, get } = await startCluster();
  network.partition(['p', 'a', 'b']);
  expect(await settled(elect(start('p'), { key: 'k' }))).toMatchObject({ won: true });
  await tick(5);
  network.partition(['q', 'b', 'c']);
  const b = start('b');
  await expect(settled(elect(start('q'), { key: 'k' }))).rejects.toThrow(NoQuorumError);
  expect(b.getSnapshot().context.waitingFor).toEqual(['a']);
  network.heal();
  await settled(whenReady(b));
  get('a').stop();
  expect(await settled(elect(get('q'), { key: 'k' }))).toEqual({ won: false, winner: 'p' });
});

test("a vote from a replica's previous life is dropped", () => {
  const { run, call, start, flow, finish } = script();
  const first = run('p', electionMachine);
  call('p', 'a');
  start('a');
  flow(among('abc'));
  const second = run('q', electionMachine);
  call('p', 'b');
  expect(first.getSnapshot().status).toBe('active');
  finish('q', 'ac');
  expect(outputOf(second).won).toBe(true);
});

test('a rolling restart of replicas in memory keeps every result, across many pages', async () => {
  const { start, replicas } = await startCluster({ delay: 0 });
  const keys = Array.from({ length: 1200 }, (_, index) => `${index}`.padEnd(1000, '.'));
  const p = start('p');
  await settled(Promise.all(keys.map((key) => elect(p, { key }))));
  for (const id of replicas) await settled(whenReady(start(id)));
  const q = start('q');
  const results = await settled(Promise.all(keys.map((key) => elect(q, { key }))));
  expect(results.filter(({ winner }) => winner === 'p')).toHaveLength(keys.length);
});

async function emptyCluster(options = {}) {
  const cluster = await startCluster(options);
  for (const id of cluster.replicas) cluster.get(id).stop();
  await tick(10);
  return cluster;
}

test('a new cluster forms when all have met, and until then each says whom it waits for', async () => {
  const { start } = await emptyCluster();
  const [a, b] = [start('a'), start('b')];
  const early = track(elect(a, { key: 'k' }));
  await tick(3000);
  expect([a, b].map((one) => one.getSnapshot().context.waitingFor)).toEqual([['c'], ['c']]);
  start('c');
  await until(() => early.status !== 'pending');
  expect(early.value.won).toBe(true);
});

test('a quorum that is told to bootstrap forms without the rest, and the rest joins later', async () => {
  const { start } = await emptyCluster();
  const [a] = ['a', 'b'].map((id) => start(id, { bootstrap: true }));
  expect((await settled(elect(a, { key: 'k' }))).won).toBe(true);
  const c = start('c');
  await settled(whenReady(c));
  expect(c.getSnapshot().context.cluster).toBe(a.getSnapshot().context.cluster);
});

test('a bootstrap flag that was left behind founds nothing while a peer with state can be reached', async () => {
  const { start, isReady } = await startCluster();
  const refusals = [];
  for (const id of ['a', 'b']) start(id, { bootstrap: true }).on('bootstrap.refused', () => refusals.push(id));
  await tick(20_000);
  expect(refusals.sort()).toEqual(['a', 'b']);
  expect(['a', 'b'].map(isReady)).toEqual([false, false]);
});

test('stored data of another replica list or protocol is refused by name', async () => {
  const { start } = await startCluster({ disks: true });
  await expect(whenReady(start('a', { protocol: 'paper' }))).rejects.toThrow('for the protocol "fast", not "paper"');
  await expect(whenReady(start('a', { replicas: ['a', 'b'] }))).rejects.toThrow('another replica list: "a,b,c"');
});

test('no reply shows a vote before it is durable, not even a reply to someone else', () => {
  const { start, run, flow, call, inFlight } = script();
  const disk = keptStorage();
  const waiting = [];
  let stalled = false;
  const open = (id, events) => {
    const log = disk.open(id, events);
    const put = (...args) => (stalled ? waiting.push(() => log.put(...args)) : log.put(...args));
    return { ...log, put };
  };
  start('a', { storage: { open } });
  flow();
  stalled = true;
  const callers = ['p', 'q'].map((id) => run(id, electionMachine));
  call('p', 'ab');
  call('q', 'a');
  expect(callers.map((one) => one.getSnapshot().status)).toEqual(['active', 'active']);
  expect(inFlight().filter(({ from }) => from === 'a')).toEqual([]);
  for (const write of waiting) write();
  expect(
    inFlight()
      .filter(({ from }) => from === 'a')
      .map(({ to }) => to),
  ).toEqual(['p', 'q']);
});

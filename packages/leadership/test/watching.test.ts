import { describe, expect, test } from 'vitest';
import { settled, startCluster, tick, track, until } from '../../test-support/cluster';
import { holdName, lead, watchLeader, watchNames } from '../../xstate-elect/src/index';
import { readLeaders } from '../src/index';

const forever = () => new Promise(() => {});
const untilAborted = ({ signal }) => new Promise((resolve) => signal.addEventListener('abort', resolve));

describe('watchNames', () => {
  test('shows holders in order of name as they come, resign and crash, and null without a quorum', async () => {
    const cluster = await startCluster();
    const seen = [];
    const stop = watchNames(cluster.start('w'), { pool: 'p' }, (holders) => seen.push(holders));
    const ids = () =>
      seen
        .at(-1)
        ?.map(({ id }) => id)
        .sort()
        .join('');
    await until(() => seen.length > 0);
    track(holdName(cluster.get('a'), { pool: 'other', size: 1 }, forever));
    const controller = new AbortController();
    for (const id of 'xyz') {
      const signal = id === 'x' ? controller.signal : undefined;
      track(holdName(cluster.start(id), { pool: 'p', size: 3, lease: 1000, value: id, signal }, untilAborted));
    }
    await until(() => ids() === 'xyz', 3000);
    expect(seen[0]).toEqual([]);
    expect(seen.at(-1)).toEqual(
      [0, 1, 2].map((name) => ({
        name,
        id: expect.any(String),
        token: expect.any(Number),
        value: seen.at(-1)[name].id,
      })),
    );
    const changes = seen.length;
    await tick(20_000);
    expect(seen).toHaveLength(changes);
    controller.abort();
    await until(() => ids() === 'yz', 20);
    cluster.get('y').stop();
    await until(() => ids() === 'z', 1100);
    for (const id of 'bc') cluster.get(id).stop();
    await until(() => seen.at(-1) === null, 3000);
    stop();
  });

  test('refuses a bad pool or listener', async () => {
    const processor = (await startCluster()).get('a');
    expect(() => watchNames(processor, { key: 'k' }, () => {})).toThrow('the pool must be non-empty text');
    expect(() => watchNames(processor, { pool: 'p' })).toThrow('the listener must be a function');
  });
});

test('watchers of one key share one follower, and a late one is told what is known', async () => {
  const cluster = await startCluster();
  const followers = [];
  const inspect = ({ type, actorRef }) =>
    type === '@xstate.actor' && actorRef.id === 'follow' && followers.push(actorRef);
  const processor = cluster.start('w', { inspect });
  track(lead(cluster.get('a'), { key: 'k' }, forever));
  await tick(50);
  const seen = [[], [], []];
  const watch = (list) => watchLeader(processor, { key: 'k' }, (leader) => list.push(leader?.id));
  const stops = [watch(seen[0]), watch(seen[1])];
  await tick(50);
  stops[0]();
  stops.push(watch(seen[2]));
  await tick(50);
  cluster.get('a').stop();
  await tick(6000);
  expect(seen).toEqual([['a'], ['a', undefined], ['a', undefined]]);
  for (const stop of stops) stop();
  expect(followers.map((one) => one.getSnapshot().status)).toEqual(['stopped']);
});

test('all leaders are listed, however many pages they fill', async () => {
  const cluster = await startCluster();
  const keys = Array.from({ length: 120 }, (_, n) => `k${n}`);
  let held = 0;
  const hold = () => new Promise(() => held++);
  for (const key of keys) track(lead(cluster.get('a'), { key, value: 'x'.repeat(4000) }, hold));
  track(holdName(cluster.get('b'), { pool: 'z', size: 1 }, hold));
  await until(() => held === 121);
  await tick(10);
  const listed = async (options) => (await settled(readLeaders(cluster.get('c'), options))).map(({ key }) => key);
  expect(await listed({})).toEqual([...keys.sort(), 'z']);
  expect(await listed({ key: 'z' })).toEqual(['z']);
});

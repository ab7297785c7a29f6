import { readLeaders } from '@xstate-elect/leadership';
import { expect, test } from 'vitest';
import { settled, startCluster, tick, track, until } from '../../test-support/cluster';
import { holdName, lead } from '../../xstate-elect/src/index';
import { LEASE, sleep } from './office';

const forEver = () => new Promise(() => {});

test('a thousand workers pass through a pool of 8, no name has two holders, and its token rises', async () => {
  const { start } = await startCluster({ delay: [0, 2] });
  const processors = Array.from({ length: 6 }, (_, index) => start(`p${index}`));
  const held = new Set();
  const tokens = new Map();
  const work = async ({ name, token }) => {
    expect(held).not.toContain(name);
    expect(token).toBeGreaterThan(tokens.get(name) ?? 0);
    held.add(name);
    tokens.set(name, token);
    await sleep(20);
    held.delete(name);
  };
  let [next, done] = [0, 0];
  const lane = async () => {
    while (next < 1000) {
      await holdName(processors[next++ % 6], { pool: 'p', size: 8, lease: LEASE }, work);
      done++;
    }
  };
  await settled(Promise.all(Array.from({ length: 30 }, lane)));
  expect([done, [...tokens.keys()].sort()]).toEqual([1000, [0, 1, 2, 3, 4, 5, 6, 7]]);
});

test("a waiter gets a crashed holder's name within a lease and a little, with a higher token", async () => {
  const { start, get } = await startCluster();
  const terms = {};
  const hold = (id) =>
    track(
      holdName(start(id), { pool: 'p', size: 2, lease: LEASE }, (term) => {
        terms[id] = term;
        return forEver();
      }),
    );
  for (const id of 'pqr') {
    hold(id);
    await tick(50);
  }
  await tick(3 * LEASE);
  expect(Object.keys(terms)).toEqual(['p', 'q']);
  get('p').stop();
  expect(await until(() => terms.r)).toBeLessThan(1.2 * LEASE);
  expect(terms.r).toMatchObject({ name: terms.p.name, token: 2 });
});

test('a pool refuses another size while a name is held, and takes it once none is', async () => {
  const a = (await startCluster()).get('a');
  const holder = holdName(a, { pool: 'p', size: 2 }, () => sleep(1000));
  await tick(20);
  await expect(settled(holdName(a, { pool: 'p', size: 1 }, () => {}))).rejects.toThrow(
    'the pool "p" has size 2, not 1',
  );
  await settled(holder);
  expect(await settled(holdName(a, { pool: 'p', size: 1 }, ({ name }) => name))).toBe(0);
});

test('the leaders of keys and the holders of names can be listed', async () => {
  const { get, start } = await startCluster();
  track(lead(get('a'), { key: 'x', value: 7 }, forEver));
  track(holdName(get('b'), { pool: 'y:z', size: 1 }, forEver));
  await tick(20);
  const offices = [
    { key: 'x', id: 'a', token: 1, value: 7 },
    { key: 'y:z', name: 0, id: 'b', token: 1 },
  ];
  const read = (key) => settled(readLeaders(start('s'), { key, timeout: 100 }));
  expect([await read(), await read('x'), await read('y:z'), await read('w')]).toEqual([
    offices,
    [offices[0]],
    [offices[1]],
    [],
  ]);
});

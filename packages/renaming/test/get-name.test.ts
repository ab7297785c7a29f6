import { expect, test } from 'vitest';
import { settled, startCluster } from '../../test-support/cluster';
import { getName, InvalidInputError, RefusedError } from '../../xstate-elect/src/index';

test.each(['fast', 'paper'])('twenty callers on a lossy network take the names 0 to 19 (%s)', async (protocol) => {
  const { start } = await startCluster({ protocol, size: 5, delay: [0, 5], loss: 0.1, duplicate: 0.2 });
  const all = Array.from({ length: 20 }, (_, index) => index);
  const calls = all.map((index) => getName(start(`p${index}`), { pool: '__proto__', size: 20, timeout: 60_000 }));
  expect((await settled(Promise.all(calls))).map(({ name }) => name).sort((a, b) => a - b)).toEqual(all);
});

test('pools do not share names', async () => {
  const a = (await startCluster()).get('a');
  const calls = ['p', '0:p', 'P'].map((pool) => getName(a, { pool, size: 1 }));
  expect(await settled(Promise.all(calls))).toEqual(Array(3).fill({ name: 0 }));
});

test("a caller who disagrees on a pool's size is refused, and takes nothing", async () => {
  const { get } = await startCluster();
  const first = await settled(getName(get('a'), { pool: 'p', size: 2 }));
  await expect(settled(getName(get('b'), { pool: 'p', size: 3 }))).rejects.toEqual(
    new RefusedError('replica "a" refused: the pool "p" has size 2, not 3'),
  );
  expect(await settled(getName(get('b'), { pool: 'p', size: 2 }))).toEqual({ name: 1 - first.name });
});

test.each([0, -1, 1.5, '3', 16_385, undefined])('a size of %j is refused', async (size) => {
  const { get } = await startCluster();
  await expect(getName(get('a'), { pool: 'p', size })).rejects.toEqual(
    new InvalidInputError('the size must be a whole number from 1 to 16384'),
  );
});

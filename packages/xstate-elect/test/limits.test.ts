import { expect, test } from 'vitest';
import { settled, startCluster } from '../../test-support/cluster';
import { elect, InvalidInputError, lead, memoryNetwork, RefusedError, startProcessor, whenReady } from '../src/index';

const ids = (count) => Array.from({ length: count }, (_, index) => `r${index}`);

test.each([
  [(more) => ({ id: 'x'.repeat(128 + more) }), 'an id is longer than the limit of 128 characters'],
  [(more) => ({ replicas: ids(1024 + more) }), 'the replica list is longer than the limit of 1024'],
])('a processor starts at a limit, and is refused by name past it: %#', (options, message) => {
  const start = (more) => startProcessor({ replicas: ['a'], transport: memoryNetwork().transport, ...options(more) });
  start(0).stop();
  expect(() => start(1)).toThrow(new InvalidInputError(message));
});

test('a replica takes its millionth key, refuses the next by name, and serves those that it holds', async () => {
  const { start, storages } = await startCluster({ size: 1, disks: true });
  const { entries } = storages.get('a');
  for (let key = 1; key < 1_000_000; key++) entries.set(`election:${key}`, '{"winner":"p"}');
  const a = start('a');
  await settled(whenReady(a));
  const term = (key) => settled(lead(a, { key }, ({ token }) => token));
  expect(await term('last')).toBe(1);

  const refusal = new RefusedError('replica "a" refused: it holds its limit of 1000000 keys');
  await expect(settled(elect(a, { key: 'one more' }), 10)).rejects.toEqual(refusal);
  await expect(term('one more')).rejects.toEqual(refusal);
  expect(await settled(elect(a, { key: '1' }))).toEqual({ won: false, winner: 'p' });
  expect(await term('last')).toBe(2);
});

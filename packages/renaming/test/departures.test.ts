import { expect, test } from 'vitest';
import { settled, startCluster } from '../../test-support/cluster';
import { script } from '../../test-support/script';
import { getName, PoolExhaustedError } from '../../xstate-elect/src/index';
import { getNameMachine } from '../../xstate-elect/src/machines';

test('with more callers than names, the rest are told that the pool is exhausted', async () => {
  const { start } = await startCluster({ delay: [0, 5] });
  const calls = Array.from({ length: 7 }, (_, index) => getName(start(`p${index}`), { pool: 'p', size: 4 }));
  const results = await settled(Promise.allSettled(calls));
  expect(results.flatMap(({ value }) => value?.name ?? []).sort()).toEqual([0, 1, 2, 3]);
  expect(results.flatMap(({ reason }) => reason ?? [])).toEqual(Array(3).fill(new PoolExhaustedError('p', 4)));
});

test('a caller that crashes with a name uses it up', () => {
  const { world, run, take, hand, call, finish } = script();
  run('p', getNameMachine, { pool: 'p', size: 1 });
  for (const _ of ['collect', 'spread']) call('p', 'abc');
  take(({ from }) => from === 'p').forEach(hand);
  world.crash('p');
  const q = run('q', getNameMachine, { pool: 'p', size: 1 });
  finish('q', 'ab');
  expect(q.getSnapshot().error).toEqual(new PoolExhaustedError('p', 1));
});

import { runOnce, soakOptions } from '@xstate-elect/simulator';
import { HARD_MACHINE_STATES } from '@xstate-elect/simulator/machine-stats';
import { expect, it } from 'vitest';
import { runBatch } from '../src/soak/batch';

/** Under one schedule in a hundred reaches it. The mutants' scripts do. */
const RARE = ['two hosts at once'];

// A quick share of `npm run soak -- --machines N`.
it('breaks no rule in 250 schedules of singletons and entities, which reach the hard states', () => {
  const { transcript, failedSeeds, counts } = runBatch({ suite: 'machines', from: 1, count: 250 });
  expect(failedSeeds, transcript).toEqual([]);
  const states = HARD_MACHINE_STATES.filter((state) => !RARE.includes(state)).map((state) => `saw: ${state}`);
  const shapes = ['of singleton', 'of entities', 'with a database', ...[1, 3, 5].map((n) => `with ${n} replicas`)];
  expect(Object.keys(counts)).toEqual(expect.arrayContaining([...states, ...shapes]));
});

it.each([1, 2, 3])('replays the seed %i', (seed) => {
  expect(runOnce(soakOptions('machines', seed))).toEqual(runOnce(soakOptions('machines', seed)));
});

it.each([
  [11_320, 'a sender resends soon, though a freeze has made its round trips look long'],
  [102_820, 'the same, before its first answer'],
  [105_731, 'a copy stops when its disk fails in the middle of a hand-over'],
])('breaks no rule in the seed %i: %s', (from) => {
  const { transcript, failedSeeds } = runBatch({ suite: 'machines', from, count: 1 });
  expect(failedSeeds, transcript).toEqual([]);
});

import { expect, test } from 'vitest';
import { explain, runOnce, soakOptions } from '../src';
import { HARD_CHANGE_STATES } from '../src/changes/change-stats';
import { HARD_LEASE_STATES } from '../src/lease-stats';

const HALTS = ['halted replica', 'restart after a halt'];

// A quick share of `npm run soak`.
test.each([
  ['one-off', 2000, ['round 3', 'late loser', 'split claim', 'recovery from peers']],
  [
    'leadership',
    600,
    [
      'round 3',
      'split claim',
      'confirmation after the rounds',
      'recovery from peers',
      'hand-over',
      'lapsed lease',
      ...HARD_LEASE_STATES,
    ],
  ],
])(
  'the first %s schedules break no rule, and reach the hard states',
  (suite, count, hardStates) => {
    const seen = new Map();
    const shapes = new Set();
    for (let seed = 1; seed <= count; seed++) {
      const options = soakOptions(suite, seed);
      const result = runOnce(options);
      if (result.violations.length > 0) expect.fail(explain(options).transcript);
      for (const state of result.seen) seen.set(state, (seen.get(state) ?? 0) + 1);
      shapes.add(`${options.replicas} ${options.protocol}`);
    }
    expect([...seen.keys()].sort()).toEqual([...hardStates, ...HALTS].sort());
    for (const halt of HALTS) expect(seen.get(halt) / count, halt).toBeGreaterThan(0.03);
    expect(shapes.size).toBe(7 * 2);
  },
  600_000,
);

test('the first schedules with changes of the list break no rule, and reach the hard states', () => {
  const count = 600;
  const seen = new Map();
  for (let seed = 1; seed <= count; seed++) {
    const options = soakOptions('changes', seed);
    const result = runOnce(options);
    if (result.violations.length > 0) expect.fail(explain(options).transcript);
    for (const state of result.seen) seen.set(state, (seen.get(state) ?? 0) + 1);
  }
  expect([...seen.keys()]).toEqual(expect.arrayContaining([...HARD_CHANGE_STATES]));
  expect(seen.get('completed change') / count).toBeGreaterThan(0.6);
  expect(seen.get('fault inside a change') / count).toBeGreaterThan(0.2);
}, 600_000);

test('a retired host with no disk that a fault starts again counts as a live voter', () => {
  expect(runOnce(soakOptions('changes', 187134)).violations).toEqual([]);
});

import { expect, test } from 'vitest';
import { checkLocks, locksIn } from '../src/chaos/locks';
import { AT_LEAST, lockKey } from '../src/chaos/plan';

const call = (caller, key, ...starts) => [
  { type: 'call', caller, op: 'lead', key, at: 0 },
  ...starts.map((at) => ({ type: 'acquired', caller, at })),
];
const brokenBy = (...calls) => [...checkLocks(locksIn(calls.flat()))].map(({ rule }) => rule);

test('the chaos run sees a section that runs twice, and lets a leader lead again', () => {
  expect(brokenBy(call('a', lockKey('hot', 0), 1, 2))).toEqual(['at-most-once']);
  expect(brokenBy(call('a', 'leader', 1, 2))).toEqual([]);
});

test('the chaos run sees a key that is taken during its rest', () => {
  const key = lockKey('resting', 0);
  expect(brokenBy(call('a', key, 1000), call('b', key, 1))).toEqual(['at-least']);
  expect(brokenBy(call('a', key, 1), call('b', key, 1 + AT_LEAST), call('c', lockKey('resting', 1), 2))).toEqual([]);
});

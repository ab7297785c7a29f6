import { electionMachine, preRoundMachine } from '@xstate-elect/election';
import { expect, test } from 'vitest';
import { outputOf, script } from '../../test-support/script';

test('whoever loses at the door closes it first, so that nobody who starts later can win', () => {
  const { run, call, finish } = script({ protocol: 'paper' });
  run('p0', electionMachine);
  call('p0', 'ab');
  call('p0', 'a');
  const p1 = run('p1', electionMachine);
  finish('p1', 'ab');
  const p2 = run('p2', electionMachine);
  finish('p2', 'bc');
  expect([p1, p2].map(outputOf)).toEqual([{ won: false }, { won: false }]);
});

test("the door's read and write are two calls, so two who each reach a replica first both pass", () => {
  const { run, call, flow } = script({ protocol: 'paper' });
  const both = ['p', 'q'].map((id) => run(id, electionMachine));
  for (const [id, to] of ['pa', 'qb', 'pb', 'qa']) call(id, to);
  // Coins that are always high would tie for ever in lockstep, so one runs ahead.
  flow(({ from, to }) => from === 'p' || to === 'p');
  flow();
  expect(both.map((one) => outputOf(one).won)).toEqual([true, false]);
});

test.each([
  [1, 'proceed'],
  [2, 'win'],
])('the highest round of nobody is 0: alone in round %d means %s', (round, outcome) => {
  const { run, finish } = script();
  const p = run('p', preRoundMachine, { round });
  finish('p', 'ab');
  expect(outputOf(p).outcome).toBe(outcome);
});

test.each([
  [2, 'lose'],
  [3, 'proceed'],
  [4, 'proceed'],
  [5, 'win'],
])('rounds merge by max: against a rival in round 3 whose round 1 comes again, round %d means %s', (round, outcome) => {
  const { run, call, hand, finish } = script();
  run('q', preRoundMachine, { round: 1 });
  const stale = call('q', 'abc').requests;
  run('q', preRoundMachine, { round: 3 });
  call('q', 'abc');
  stale.forEach(hand);
  const p = run('p', preRoundMachine, { round });
  finish('p', 'ab');
  expect(outputOf(p).outcome).toBe(outcome);
});

test.each(['fast', 'paper'])('a tombstone names the winner, also to one who is already under way (%s)', (protocol) => {
  const { run, call, finish, flow } = script({ protocol });
  const slow = run('q', electionMachine);
  if (protocol === 'paper') for (const _ of ['look', 'close']) call('q', 'c');
  run('p', electionMachine);
  finish('p', 'ab');
  flow(({ from }) => from === 'p');
  finish('q', 'ab');
  const late = run('r', electionMachine);
  expect(finish('r', 'c')).toBe(1);
  expect([slow, late].map(outputOf)).toEqual(Array(2).fill({ won: false, winner: 'p' }));
});

test('one who has passed the door loses on the tombstone, where a closed door alone would let it win', () => {
  const { run, call, finish, flow } = script({ protocol: 'paper' });
  const [p, q] = ['p', 'q'].map((id) => run(id, electionMachine));
  for (const id of 'pqpq') call(id, 'abc');
  finish('p', 'abc');
  flow(({ from }) => from === 'p');
  finish('q', 'abc');
  expect([p, q].map((one) => outputOf(one).won)).toEqual([true, false]);
});

test('if the winner crashes, everyone else has lost and nobody leads', () => {
  const { world, run, take, hand, finish } = script();
  run('p', electionMachine);
  take(({ from }) => from === 'p').forEach(hand);
  world.crash('p');
  const q = run('q', electionMachine);
  finish('q', 'ab');
  expect(outputOf(q)).toEqual({ won: false });
});

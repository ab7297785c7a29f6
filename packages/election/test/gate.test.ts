import { gateMachine, leaderElectMachine, preRoundMachine } from '@xstate-elect/election';
import { expect, test } from 'vitest';
import { outputOf, script } from '../../test-support/script';

const outcomes = (...actors) => actors.map((actor) => outputOf(actor).outcome);

test.each([
  ['fast', 'abc', 1],
  ['fast', 'bc', 1],
  ['paper', 'abc', 10],
])('a lone caller wins under the %s protocol, with replicas %s up, in %d calls', (protocol, up, calls) => {
  const { run, finish } = script({ protocol });
  const p = run('p', leaderElectMachine);
  expect(finish('p', up)).toBe(calls);
  expect(outputOf(p)).toMatchObject({ won: true, outright: protocol === 'fast' });
});

test('beside an outright winner, one who was first at a minority loses', () => {
  const { run, call, finish } = script();
  const [p, q] = ['p', 'q'].map((id) => run(id, gateMachine));
  call('q', 'c');
  call('p', 'ab');
  call('q', 'b');
  finish('q', 'bc');
  expect(outcomes(p, q)).toEqual(['win', 'lose']);
});

test('after a split claim, the last to narrow enters the rounds', () => {
  const { run, call, finish } = script();
  const [p, q] = ['p', 'q'].map((id) => run(id, gateMachine));
  for (const [id, to] of ['pa', 'qb', 'pb', 'qa']) call(id, to);
  finish('p', 'ab');
  finish('q', 'bc');
  expect(outcomes(p, q)).toEqual(['lose', 'proceed']);
});

test('whoever starts after a loss is late, and writes back before it loses', () => {
  const { run, call, finish } = script();
  for (const id of 'pq') run(id, gateMachine);
  for (const [id, to] of ['pa', 'qb', 'pb']) call(id, to);
  finish('p', 'ab');
  const late = run('r', gateMachine);
  call('r', 'bc');
  expect(late.getSnapshot().value).toBe('conceding');
  call('r', 'bc');
  expect(outcomes(late)).toEqual(['lose']);
});

test('a round is written and read in one call, and of two who cross, one still sees the other', () => {
  const { run, call } = script();
  const [p, q] = [run('p', preRoundMachine, { round: 2 }), run('q', preRoundMachine, { round: 1 })];
  for (const [id, to] of ['pa', 'qc', 'pb', 'qb']) call(id, to);
  expect(outcomes(p, q)).toEqual(['win', 'lose']);
});

import { merged } from '@xstate-elect/communicate';
import { heterogeneousPoisonPillMachine, poisonPillMachine, statusCell } from '@xstate-elect/poison-pill';
import { describe, expect, test } from 'vitest';
import { outputOf, script } from '../../test-support/script';

test('a doubled Commit does not erase Low', () => {
  const { run, call, hand, finish } = script();
  const [p, q] = ['p', 'q'].map((id) => run(id, poisonPillMachine, { round: 1, coins: ['low'] }));
  const commits = ['p', 'q'].flatMap((id) => call(id, 'abc').requests);
  call('p', 'abc');
  call('q', 'abc');
  commits.forEach(hand);
  finish('p', 'ab');
  finish('q', 'bc');
  expect([p, q].map(outputOf)).toEqual(['survive', 'survive']);
});

test('the priority is written before the collect is sent, so of three Lows the last to write survives', () => {
  const { run, call, inFlight } = script();
  const ids = ['p', 'q', 'r'];
  const pills = ids.map((id) => run(id, poisonPillMachine, { round: 1, coins: ['low'] }));
  for (const id of ids) call(id, 'abc');
  // Each is ahead of one other at both replicas that it hears from, so a fused read would miss that one's Low.
  for (const [id, to] of ['pa', 'qb', 'rc', 'pb', 'qc', 'ra']) call(id, to);
  expect(inFlight().at(-1).message.body).toEqual({ slot: 'pill:1', read: true });
  for (const [id, to] of [
    ['p', 'ab'],
    ['q', 'bc'],
    ['r', 'ca'],
  ])
    call(id, to);
  expect(pills.map(outputOf)).toEqual(['survive', 'survive', 'survive']);
});

describe.each([
  ['PoisonPill', poisonPillMachine, 3],
  ['Heterogeneous PoisonPill', heterogeneousPoisonPillMachine, 4],
])('%s', (_, machine, calls) => {
  test(`a lone participant survives in ${calls} calls, whatever its coin`, () => {
    const { run, finish } = script();
    const p = run('p', machine, { round: 1, coins: ['low'] });
    expect([finish('p', 'ab'), outputOf(p)]).toEqual([calls, 'survive']);
  });

  test.each([
    ['low', 'die'],
    ['high', 'survive'],
  ])('beside one who has only committed, a %s coin means %s', (coin, fate) => {
    const { run, call, finish } = script();
    run('q', machine, { round: 1 });
    call('q', 'bc');
    const p = run('p', machine, { round: 1, coins: [coin] });
    finish('p', 'ab');
    expect(outputOf(p)).toBe(fate);
  });

  test('rounds do not share a status', () => {
    const { run, call, finish } = script();
    run('q', machine, { round: 1 });
    call('q', 'abc');
    const p = run('p', machine, { round: 2, coins: ['low'] });
    finish('p', 'ab');
    expect(outputOf(p)).toBe('survive');
  });
});

test('a Low dies for someone that it knows of only from a list', () => {
  const { run, call, finish } = script({ size: 5 });
  const [p] = ['p', 'q'].map((id) => run(id, heterogeneousPoisonPillMachine, { round: 1, coins: ['low'] }));
  run('r', heterogeneousPoisonPillMachine, { round: 1 });
  call('r', 'e');
  call('p', 'abc');
  finish('q', 'cde');
  finish('p', 'abc');
  expect(outputOf(p)).toBe('die');
});

test('Low in one view outweighs Commit in another', () => {
  const views = [
    { seen: ['q'], low: [], listed: [] },
    { seen: ['q'], low: ['q'], listed: [] },
  ];
  expect(merged(statusCell, { views }).low).toEqual(['q']);
});

import { describe, expect, test } from 'vitest';
import { checkHistory } from '../src/check';

const timed = (events) => events.map((event, index) => ({ at: index, ...event }));
const rules = (events, options?) => checkHistory(timed(events), options).map(({ rule }) => rule);

const call = (caller, op, more = {}) => ({ type: 'call', caller, op, key: 'k', ...more });
const elect = (caller, more = {}) => call(caller, 'elect', { processor: caller, ...more });
const getName = (caller) => call(caller, 'getName', { size: 2 });
const lead = (caller, more = {}) => call(caller, 'lead', { lease: 100, ...more });
const holdName = (caller) => call(caller, 'holdName', { lease: 100, size: 2 });
const returns = (caller, result) => ({ type: 'return', caller, ...result });
const win = (caller) => returns(caller, { won: true });
const lose = (caller, winner?) => returns(caller, { won: false, winner });
const fail = (caller, error) => ({ type: 'error', caller, error });
const crash = (caller) => ({ type: 'crash', caller });
const take = (caller, token, name?) => ({ type: 'acquired', caller, token, name });
const lost = (caller, reason) => ({ type: 'lost', caller, reason });
const ended = (caller) => ({ type: 'ended', caller });
const at = (time, event) => ({ ...event, at: time });
const [calm, fault, end] = [{ type: 'calm' }, { type: 'fault' }, { type: 'end' }];
const [a, b, c] = ['a', 'b', 'c'];

describe('finds', () => {
  test.each([
    ['two winners', 'one-winner', [elect(a), elect(b), win(a), win(b)]],
    ['an election that all lose', 'some-winner', [elect(a), elect(b), lose(a), lose(b)]],
    ['a loss before the winner starts', 'winner-first', [elect(a), elect(b), lose(b), elect(c), win(c)]],
    ['a loss that only a later crash could excuse', 'winner-first', [elect(a), lose(a), elect(b), crash(b)]],
    ['a loser named as the winner', 'true-winner', [elect(a), elect(b), elect(c), lose(b), lose(c, b)]],
    ['a sifter that kills all', 'some-survivor', [call(a, 'sift'), returns(a, { survived: false })]],
    ['one name twice', 'unique-names', [getName(a), getName(b), returns(a, { name: 0 }), returns(b, { name: 0 })]],
    ['a name past the end', 'name-in-range', [getName(a), returns(a, { name: 2 })]],
    ['a name that is no whole number', 'name-in-range', [getName(a), returns(a, { name: 0.5 })]],
    ['a pool that runs dry early', 'names-suffice', [getName(a), getName(b), fail(b, 'PoolExhaustedError')]],
    ['a caller that hangs in the calm', 'callers-finish', [elect(a), calm, end]],
    ['a hang through a long calm', 'callers-finish', [elect(a), calm, at(20_000, fault), at(20_001, win(a))]],
    ['two leaders', 'one-holder', [lead(a), lead(b), take(a, 1), take(b, 2)]],
    ['a successor within the grace', 'one-holder', [lead(a), lead(b), take(a, 1), lost(a, 'expired'), take(b, 2)]],
    ['a job that outlives its crash', 'one-holder', [lead(a), lead(b), take(a, 1), crash(a), take(b, 2), ended(a)]],
    ['an overlap at one instant', 'one-holder', [lead(a), lead(b), take(a, 1), at(9, take(b, 2)), at(9, ended(a))]],
    ['two copies of one job', 'one-holder', [holdName(a), take(a, 1, 0), take(a, 1, 1)]],
    ['a name with two holders', 'one-holder', [holdName(a), holdName(b), take(a, 1, 1), take(b, 2, 1)]],
    ['a leased name past the end', 'name-in-range', [holdName(a), take(a, 1, 2)]],
    ['a token used twice', 'tokens-rise', [lead(a), take(a, 3), ended(a), take(a, 3)]],
    ['a token that falls', 'tokens-rise', [lead(a), lead(b), take(a, 7), ended(a), take(b, 6)]],
    ['a leader unseated in the calm', 'leader-stays', [lead(a), take(a, 1), calm, at(300, lost(a, 'expired'))]],
    [
      'a healthy leader unseated among faults',
      'leader-stays',
      [lead(a), take(a, 1), { ...calm, caller: a }, at(300, lost(a, 'expired'))],
    ],
    ['no successor', 'someone-leads', [lead(a), lead(b), take(a, 1), crash(a), calm, end]],
    ['a free name that a waiter never gets', 'someone-leads', [holdName(a), holdName(b), calm, take(a, 1, 0), end]],
    ['a result without a call', 'well-formed', [win(a)]],
    ['two results of one call', 'well-formed', [elect(a), win(a), win(a)]],
    ['one name for two calls', 'well-formed', [elect(a), elect(a)]],
    ['an unknown operation', 'well-formed', [call(a, 'constructor')]],
  ])('%s', (_, rule, events) => expect(rules(events)).toEqual([rule]));
});

describe('accepts', () => {
  test.each([
    ['a loss while the winner is still at work', [elect(a), elect(b), lose(b), win(a), calm, end]],
    ['no winner, if one who may have won crashed', [elect(a), elect(b), crash(a), lose(b, a), calm, end]],
    ['no winner, if one who may have won timed out', [elect(a), elect(b), fail(a, 'NoQuorumError'), lose(b)]],
    ['a winner on each key', [elect(a), elect(b, { key: 'other' }), win(a), win(b)]],
    [
      'a pool used up by crashes',
      [getName(a), getName(b), crash(a), crash(b), getName(c), fail(c, 'PoolExhaustedError')],
    ],
    ['a hang while faults go on', [elect(a), calm, fault, end]],
    ['a hand-over at one instant', [lead(a), lead(b), take(a, 1), at(9, ended(a)), at(9, take(b, 2))]],
    ['a successor to a crashed leader', [lead(a), lead(b), take(a, 1), crash(a), calm, take(b, 5), end]],
    ['one token on two names', [holdName(a), holdName(b), holdName(c), take(a, 1, 0), take(b, 1, 1), calm, end]],
    ['a lapse that an old fault explains', [lead(a), take(a, 1), calm, at(150, lost(a, 'expired'))]],
    ['a resignation in the calm', [lead(a), take(a, 1), calm, at(300, lost(a, 'resigned'))]],
    ['events out of order', [at(5, take(b, 2)), at(4, ended(a)), at(3, take(a, 1)), at(0, lead(a)), at(0, lead(b))]],
  ])('%s', (_, events) => expect(rules(events)).toEqual([]));
});

test('patience says how long a calm must last to be judged', () => {
  const events = [lead(a), calm, at(500, fault)];
  expect(rules(events)).toEqual([]);
  expect(rules(events, { patience: 400 })).toEqual(['someone-leads']);
});

test('a violation says who, what and when', () => {
  expect(checkHistory(timed([lead(a), lead(b), take(a, 1), take(b, 2)]))).toEqual([
    { rule: 'one-holder', at: 3, message: 'b took the lead with token 2 while a could still act with token 1' },
  ]);
});

test('what is no history is refused', () => {
  expect(() => checkHistory(null)).toThrow('a history must be a list of events');
  expect(() => checkHistory([elect(a)])).toThrow('every event of a history needs its time');
  expect(() => checkHistory(timed([{ type: 'aquired', caller: a }]))).toThrow('"aquired" is no type of event');
});

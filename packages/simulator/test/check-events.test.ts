import { expect, test } from 'vitest';
import { checkHistory } from '../src/check';

const rules = (events) => [
  ...new Set(checkHistory(events.flat().map((event, index) => ({ at: index, ...event }))).map(({ rule }) => rule)),
];

// A request's name begins with its sender's.
const list = (text) => text?.split(' ').filter(Boolean);
const post = (request, more?) => ({ type: 'requested', request, sender: request[0], actor: 'x', op: 'ask', ...more });
const stored = (request, applied?) => ({ type: 'answered', request, outcome: 'stored', applied: list(applied) });
const refused = (request) => ({ type: 'answered', request, outcome: 'refused' });
const unknown = (request) => ({ type: 'answered', request, outcome: 'unknown' });
const ask = (request, applied, more?) => [post(request, more), stored(request, applied)];
const send = (request) => ask(request, undefined, { op: 'send' });
const read = (request, applied, more?) => ask(request, applied, { op: 'read', ...more });
const remove = (request) => ask(request, undefined, { op: 'delete' });
const shown = (applied, watcher?) => ({ type: 'shown', actor: 'x', applied: list(applied), watcher });
const fired = (request, at) => ({ type: 'fired', request, at });
const calm = { type: 'calm' };
const [id, timer, deleting] = [{ id: 'same' }, { timer: 100 }, { op: 'delete' }];

// biome-ignore format: one history reads as one line
test.each([
  ['an event applied twice', 'applied-once', [ask('a1', 'a1 a1')]],
  ['an event that nobody sent', 'applied-once', [read('a1', 'b1')]],
  ['an event shown before it was sent', 'applied-once', [shown('a1'), post('a1')]],
  ['an event applied again after a delete', 'applied-once', [post('a1'), post('b1'), post('c1', deleting), shown('a1'), shown('b1 a1')]],
  ['a timer that fired twice', 'applied-once', [ask('a1', 'a1', timer), shown('a1 a1! a1!')]],
  ['a timer that nobody set', 'applied-once', [ask('a1', 'a1 a1!')]],
  ['two asks with one id', 'asked-once', [ask('a1', 'a1', id), ask('b1', 'a1 b1', id)]],
  ["a sender's events out of order", 'in-order', [post('a1'), post('a2'), shown('a2 a1')]],
  ['an event before one that was acknowledged earlier', 'in-order', [send('a1'), ask('b1', 'b1 a1')]],
  ['a refused event', 'refused-stays-out', [post('a1'), refused('a1'), shown('a1')]],
  ['an answer without its own event', 'acknowledged-stays', [ask('a1', '')]],
  ['a read that misses an acknowledged event', 'acknowledged-stays', [send('a1'), read('b1', '')]],
  ["a read that misses its sender's earlier event", 'acknowledged-stays', [post('a1'), read('a2', ''), stored('a1')]],
  ['a loss that only an earlier delete could excuse', 'acknowledged-stays', [remove('c1'), send('a1'), read('b1', '')]],
  ['a loss that only a later delete could excuse', 'acknowledged-stays', [send('a1'), read('b1', ''), remove('c1')]],
  ['a loss that only a refused delete could excuse', 'acknowledged-stays', [send('a1'), post('c1', deleting), refused('c1'), read('b1', '')]],
  ['two states that fork', 'never-taken-back', [post('a1'), post('b1'), post('c1'), shown('a1 b1'), shown('a1 c1')]],
  ['two beginnings with no delete', 'never-taken-back', [post('a1'), post('b1'), shown('a1'), shown('b1')]],
  ['a watcher that goes back', 'never-taken-back', [post('a1'), post('a2'), shown('a1 a2', 'w'), shown('a1', 'w')]],
  ['a read that lacks what was shown', 'never-taken-back', [post('a1'), shown('a1'), read('b1', '')]],
  ['an entity that is back', 'stays-deleted', [ask('a1', 'a1'), remove('b1'), read('c1', 'a1')]],
  ['an entity that was seen to be gone', 'stays-deleted', [ask('a1', 'a1'), post('b1', deleting), read('c1', ''), read('c2', 'a1')]],
  ['a timer that fires late', 'timer-on-time', [ask('a1', 'a1', timer), calm, fired('a1', 5000)]],
  ['a timer that never fires', 'timer-on-time', [ask('a1', 'a1', timer), calm, post('b1', { op: 'read', at: 5000 }), { ...stored('b1', 'a1'), at: 5001 }]],
  ['an ask that waits through a calm', 'asks-answered', [post('a1'), calm, { type: 'end', at: 20_000 }]],
  ['an ask that fails in a calm', 'asks-answered', [calm, post('a1'), unknown('a1')]],
  ['an answer to nothing', 'well-formed', [stored('a1')]],
  ['a name that is used twice', 'well-formed', [post('a1'), post('a1')]],
])('finds %s', (_, rule, events) => expect(rules(events)).toEqual([rule]));

// biome-ignore format: one history reads as one line
test.each([
  ['senders that overlap, in either order', [post('a1'), post('b1'), stored('a1', 'b1 a1'), stored('b1', 'b1')]],
  ['an unknown event that is applied late', [post('a1'), unknown('a1'), read('b1', ''), read('b2', 'a1')]],
  ['an unknown event that is left out', [post('a1'), unknown('a1'), ask('a2', 'a2')]],
  ['a second ask with one id', [ask('a1', 'a1', id), ask('b1', 'a1', id)]],
  ['one id at two actors', [ask('a1', 'a1', id), ask('b1', 'b1', { ...id, actor: 'y' })]],
  ['a watcher that lags', [ask('a1', 'a1'), ask('a2', 'a1 a2'), remove('a3'), shown('a1', 'w'), shown('', 'w')]],
  ['a new life after a delete', [ask('a1', 'a1'), remove('b1'), read('b2', ''), ask('a2', 'a2')]],
  ['a delete with an unknown outcome', [ask('a1', 'a1'), post('b1', deleting), unknown('b1'), read('c1', 'a1'), read('c2', '')]],
  ['a timer whose first firing was lost', [ask('a1', 'a1', timer), fired('a1', 101), { ...calm, at: 9000 }, fired('a1', 9500)]],
  ['an ask that waits while the faults last', [post('a1'), { ...calm, at: 20_000 }, { ...stored('a1', 'a1'), at: 20_500 }]],
])('allows %s', (_, events) => expect(rules(events)).toEqual([]));

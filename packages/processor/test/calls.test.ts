import { LIMITS, RefusedError, ReplicaList } from '@xstate-elect/communicate';
import { stream } from '@xstate-elect/simulator';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Calls } from '../src/calls';

const WINDOW = 256;
const tick = (ms) => vi.advanceTimersByTime(ms);
const count = (length) => Array.from({ length }, (_, index) => index);

/** Calls to three replicas that answer only when told to, or as `onRequest` does. */
function setUp() {
  vi.useFakeTimers({ now: 0 });
  onTestFinished(() => void vi.useRealTimers());
  const clock = { setTimeout: (act, ms) => setTimeout(act, ms), clearTimeout, now: () => Date.now() };
  const replicas = new ReplicaList(['a', 'b', 'c']);
  const settings = { replicas, clock, protocol: 'fast', newId: () => 'p', random: stream(1, 'jitter') };
  const sent = [];
  const hooks = { onRequest: (_) => {} };
  const calls = new Calls(settings, {
    spaces: { get: () => ({ isAnswer: () => true }) },
    isReady: () => true,
    report: () => {},
    onCluster: () => {},
    send(peers, request) {
      for (const to of peers) hooks.onRequest(sent[sent.push({ ...request, to, at: Date.now() }) - 1]);
    },
  });

  /** A call that asks the silent replicas again, and ends at a quorum or when its time is up. */
  function open(key, timing = {}, space = 'lease') {
    const events = [];
    const answered = [];
    const listen = (event) => {
      events.push(event);
      if (event.type === 'answer' && !answered.includes(event.from)) answered.push(event.from);
      if (answered.length === replicas.quorum || event.overdue) call.close();
      else if (event.type === 'silence') call.repeat(answered);
    };
    const call = calls.open({ space, key, body: {} }, listen, timing);
    return { ...call, events };
  }

  const reply = ({ to, call }, more = {}) =>
    calls.receive(to, { type: 'reply', call, cluster: 'one', verdict: 'ok', body: null, ...more });
  const copies = (key, to = 'a') => sent.filter((one) => one.key === key && one.to === to);
  function answer(key, from = 'ab', more = {}) {
    for (const to of from) reply(copies(key, to)[0], more);
  }
  const keysSent = () => [...new Set(sent.map(({ key }) => key))];
  const fill = () => count(WINDOW).map((key) => open(key));
  return { calls, sent, hooks, open, reply, answer, copies, keysSent, fill };
}

test('calls beyond the window leave in order as others end, and say when they left', () => {
  const { open, answer, keysSent, fill } = setUp();
  fill();
  const [first] = ['x', 'y', 'z'].map((key) => open(key));
  tick(30);
  answer(7);
  answer(3);
  expect(keysSent().slice(WINDOW)).toEqual(['x', 'y']);
  tick(5);
  answer('x');
  expect(first.events.at(-1)).toMatchObject({ sentAt: { mono: 30 }, at: { mono: 35 } });
});

test('a resend does not move the time at which a call left', () => {
  const { open, answer, copies } = setUp();
  const { events } = open('k');
  tick(500);
  answer('k');
  expect(copies('k').length).toBeGreaterThan(1);
  expect(events.at(-1).sentAt.mono).toBe(0);
});

test('urgent calls, calls about the cluster and tells neither wait nor take a place', () => {
  const { calls, open, answer, keysSent, fill } = setUp();
  open('early', { isUrgent: true });
  fill();
  open('waits');
  open('renewal', { isUrgent: true });
  open('ping', {}, 'cluster');
  calls.tell({ space: 'lease', key: 'withdrawal', body: {} });
  answer('renewal');
  expect(keysSent()).toEqual(['early', ...count(WINDOW), 'renewal', 'ping', 'withdrawal']);
});

test('a call that waits is overdue on time, and never leaves', () => {
  const { open, answer, keysSent, fill } = setUp();
  fill();
  const { events } = open('late', { timeout: 300 });
  tick(299);
  expect(events).toEqual([]);
  tick(1);
  expect(events).toMatchObject([{ type: 'silence', overdue: true }]);
  answer(0);
  expect(keysSent()).not.toContain('late');
});

test('calls that are closed together do not send those behind them, and their places are filled', () => {
  const { open, keysSent, fill } = setUp();
  const all = [...fill(), open('closed')];
  open('kept');
  for (const call of all) call.close();
  tick(0);
  expect(keysSent().slice(WINDOW)).toEqual(['kept']);
});

test('a call past the limit of the queue is refused by name', () => {
  const { open, fill } = setUp();
  const limit = vi.spyOn(LIMITS, 'waiting', 'get').mockReturnValue(3);
  onTestFinished(() => limit.mockRestore());
  fill();
  for (const key of 'xy') open(key);
  expect(open('last').events).toEqual([]);
  const [{ error }] = open('over').events;
  expect(error).toBeInstanceOf(RefusedError);
  expect(error.message).toContain('at most 3 may wait');
});

test('calls that are never answered let the others pass, and are still asked afterwards', () => {
  const { hooks, open, reply, copies, fill } = setUp();
  hooks.onRequest = (request) => request.key === 'good' && setTimeout(() => reply(request), 1);
  fill();
  for (const key of count(WINDOW)) open(`more ${key}`);
  const { events } = open('good');
  tick(5000);
  expect(events.filter(({ type }) => type === 'answer')).toHaveLength(2);
  const before = copies(0).length;
  hooks.onRequest = (request) => setTimeout(() => reply(request), 1);
  tick(5000);
  expect(copies(0).length).toBeGreaterThan(before);
});

test('a change of cluster ends the calls that wait, before they can leave', () => {
  const { open, answer, keysSent, fill } = setUp();
  open('first');
  answer('first');
  fill();
  const { events } = open('stale');
  answer(0, 'ab', { cluster: 'two' });
  tick(100);
  expect(events).toMatchObject([{ type: 'aborted', error: { name: 'ClusterChangedError' } }]);
  expect(keysSent()).not.toContain('stale');
});

test('pauses grow to a second, and differ between calls', () => {
  const { open, copies } = setUp();
  for (const key of 'xy') open(key);
  tick(4000);
  const [x, y] = [...'xy'].map((key) => copies(key).map(({ at }) => at));
  const pauses = x.slice(1).map((at, index) => at - x[index]);
  for (const [index, longest] of [50, 100, 200, 400, 800, 1000, 1000].entries()) {
    expect(pauses[index]).toBeLessThanOrEqual(longest);
    expect(pauses[index]).toBeGreaterThanOrEqual(0.75 * longest);
  }
  expect(x).not.toEqual(y);
});

test.each([100, 260, 2000])('once replies are known to take %i ms, nothing is asked for twice', (ms) => {
  const { hooks, open, reply, copies } = setUp();
  hooks.onRequest = (request) => setTimeout(() => reply(request), request.key === 'small' ? 5 : ms);
  for (const page of count(5)) {
    open(page);
    tick(2 * ms);
    open('small');
    tick(10);
  }
  expect(count(5).map((page) => copies(page).length > 1)).toEqual([true, false, false, false, false]);
});

test('lost requests do not lengthen the pause, and a pace holds whatever the round trip', () => {
  const { hooks, open, reply, copies } = setUp();
  hooks.onRequest = (request) => copies(request.key, request.to).length === 2 && setTimeout(() => reply(request), 1);
  for (const key of count(10)) {
    open(key);
    tick(100);
  }
  expect(copies(9).map(({ at }) => at)).toEqual([900, 950]);
  hooks.onRequest = (request) => request.key === 'slow' && setTimeout(() => reply(request), 900);
  open('slow');
  tick(3000);
  open('renewal', { isUrgent: true, pace: 100, timeout: 1200 });
  tick(1200);
  expect(copies('renewal').length).toBeGreaterThanOrEqual(12);
});

test('a replica that is still answering calls that were closed gets no resend', () => {
  const { open, reply, copies } = setUp();
  for (const key of count(100)) open(key).close();
  open('k');
  for (const key of count(100)) {
    tick(10);
    reply(copies(key)[0]);
  }
  expect(copies('k', 'a')).toHaveLength(1);
  tick(3000);
  expect(copies('k', 'a').length).toBeGreaterThan(1);
});

test('a frozen replica gets no pile, and is asked as before once it answers', () => {
  const { sent, hooks, open, reply, copies } = setUp();
  hooks.onRequest = (request) => request.to !== 'c' && setTimeout(() => reply(request), 1);
  for (const key of count(6000)) {
    open(key);
    tick(10);
  }
  expect(sent.filter(({ to }) => to === 'c').length).toBeLessThan(1024 + 4 * 60);
  reply(copies(0, 'c')[0]);
  for (const key of 'xy') open(key);
  expect([...'xy'].map((key) => copies(key, 'c').length)).toEqual([1, 1]);
});

test("the floor is the highest of the live cluster's, from its first replies and from late ones", () => {
  const { calls, open, answer } = setUp();
  open('k');
  answer('k', 'a', { floor: 7 });
  expect(calls.floor).toBeUndefined();
  answer('k', 'b', { floor: 3 });
  expect(calls.floor).toBe(7);
  answer('k', 'c', { floor: 9 });
  answer('k', 'c', { floor: 99, cluster: 'other' });
  expect(calls.floor).toBe(9);
  open('next');
  answer('next', 'ab', { cluster: 'two' });
  answer('k', 'c', { floor: 9 });
  expect([calls.cluster, calls.floor]).toEqual(['two', undefined]);
});

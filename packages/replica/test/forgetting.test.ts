import { LIMITS } from '@xstate-elect/communicate';
import { expect, onTestFinished, test } from 'vitest';
import { keptStorage } from '../../test-support/cluster';
import { script } from '../../test-support/script';
import { Subscriptions } from '../src/subscriptions';
import { ask, keysAt, renewal } from './moves';

const MINUTE = 60_000;

/** One replica, with a list of its puts. While `held` is a list, they wait there and are not durable. */
function alone() {
  const s = script({ size: 1 });
  const kept = keptStorage();
  const disk = { puts: [], held: undefined, entries: kept.entries };
  const open = (id, events) => {
    const log = kept.open(id, events);
    function put(key, value, durable) {
      disk.puts.push([key, value]);
      if (disk.held) disk.held.push(() => log.put(key, value, durable));
      else log.put(key, value, durable);
    }
    return { ...log, put };
  };
  const start = () => s.start('a', { storage: { open } });
  start();
  s.flow();
  const lease = (key, body) => ask(s, 'a', 'lease', key, body);
  const batch = (requests, space = 'lease') => ask(s, 'a', 'batch', '', { space, requests });
  return { s, disk, start, lease, batch };
}

const release = (term) => ({ op: 'release', term });
const many = (from, body) => Array.from({ length: 1000 }, (_, index) => [`k${from + index}`, body]);

test('forgets a register a minute after its last change, once its floor is stored, and then has no timer', () => {
  const { s, disk, start, lease } = alone();
  lease('k', release(4));
  s.wait(MINUTE / 2);
  lease('k', release(5));
  s.wait(MINUTE - 1000);
  expect(keysAt(s, 'a')).toBe(1);
  disk.puts.length = 0;
  s.wait(2000);
  expect(Object.entries({ floor: 5, 'lease:k': null })).toEqual(disk.puts);
  expect(s.world.nextAt).toBe(Number.POSITIVE_INFINITY);
  start();
  expect(lease('k', { op: 'peek', waiting: false })()).toMatchObject({ floor: 5, body: { term: 5 } });
});

test('keeps a live grant, a rest and the size of a pool', () => {
  const { s, disk, lease } = alone();
  lease('held', renewal(1, 10 * MINUTE));
  lease('resting', { ...renewal(1), rest: 10 * MINUTE });
  lease('gone', renewal(1));
  ask(s, 'a', 'leasedName', 'pool:p', { op: 'scan', size: 2 });
  s.wait(3 * MINUTE);
  expect([keysAt(s, 'a'), disk.entries.get('lease:gone')]).toEqual([3, 'null']);
  expect(lease('', { op: 'list' })().body.map(({ key }) => key)).toEqual(['held']);
  s.wait(10 * MINUTE);
  expect(keysAt(s, 'a')).toBe(1);
});

test('forgets in slices, each with one floor, and waits for the disk between them', () => {
  const { s, disk, batch } = alone();
  for (const term of [1, 2, 3]) batch(many(1000 * term, release(term)));
  disk.puts.length = 0;
  disk.held = [];
  s.wait(2 * MINUTE);
  expect(keysAt(s, 'a')).toBe(2000);
  const { held } = disk;
  disk.held = undefined;
  for (const put of held) put();
  s.wait(10);
  expect(keysAt(s, 'a')).toBe(0);
  expect(disk.puts.flatMap(([key], place) => (key === 'floor' ? [place] : []))).toEqual([0, 1001, 2002]);
});

test('a replica at its limit of keys takes new ones once it has forgotten some', () => {
  const { keys } = LIMITS;
  onTestFinished(() => void Object.assign(LIMITS, { keys }));
  Object.assign(LIMITS, { keys: 1 });
  const { s, lease } = alone();
  lease('first', release(1));
  expect(lease('second', renewal(2))().verdict).toBe('refused');
  s.wait(MINUTE + 1000);
  expect(lease('second', renewal(2))().verdict).toBe('ok');
});

test('subscriptions that have run out are dropped, a slice at a time', () => {
  const subscriptions = new Subscriptions();
  for (const topic of 'abc') subscriptions.add(topic, 'p', false, 0);
  subscriptions.add('a', 'q', false, 10_000);
  expect([subscriptions.sweep(15_000, 2), subscriptions.sweep(15_000, 2)]).toEqual([true, false]);
  expect([subscriptions.countWith('a', 'r'), subscriptions.countWith('c', 'r')]).toEqual([2, 1]);
  subscriptions.sweep(30_000, 2);
  expect(subscriptions.isEmpty).toBe(true);
});

test('a batch lists the requests that got no vote, and spreads the news of the others', () => {
  const { s, lease, batch } = alone();
  lease('taken', renewal(2));
  ask(s, 'a', 'lease', 'free', { op: 'peek', waiting: false }, 'watcher');
  const requests = Object.entries({ taken: renewal(1), free: renewal(1), malformed: { op: 'renew' } });
  expect(batch(requests)()).toMatchObject({ verdict: 'ok', body: [0, 2] });
  expect(s.sent({ to: 'watcher', kind: 'news' })).toHaveLength(1);
  for (const space of ['cluster', 'batch', 'unknown']) expect(batch([['', { op: 'ping' }]], space)().body).toEqual([0]);
});

test('a batch waits for the writes of its own registers, and for no others', () => {
  const { disk, lease, batch } = alone();
  lease('old', renewal(1));
  disk.held = [];
  lease('other', renewal(1));
  expect(batch([['old', renewal(1)]])()).toBeDefined();
  const reply = batch(Object.entries({ other: renewal(1), old: renewal(1) }));
  expect(reply()).toBeUndefined();
  disk.held[0]();
  expect(reply().body).toEqual([]);
});

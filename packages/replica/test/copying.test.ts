import { expect, test } from 'vitest';
import { keptStorage } from '../../test-support/cluster';
import { script } from '../../test-support/script';
import { ask, keysAt, renewal } from './moves';

const KEYS = 5000;
const isPage = ({ message }) => Array.isArray(message.body?.entries);
const stateOf = (s, id) => s.processorOf(id).getSnapshot();
const termAt = (s, id, key) => ask(s, id, 'lease', key, { op: 'peek', waiting: false })().body.term;

function fill(s, ids, prefix, body = renewal(1, 3_000_000)) {
  for (let from = 0; from < KEYS; from += 1000) {
    const requests = Array.from({ length: 1000 }, (_, index) => [`${prefix}${from + index}`, body]);
    for (const id of ids) ask(s, id, 'batch', '', { space: 'lease', requests });
  }
}

/** `c` starts empty, and gets so many pages from each peer. */
function beginCopy(s, pages, options) {
  const events = [];
  s.start('c', options).on('*', (event) => events.push(event));
  turnPages(s, pages);
  return events;
}

function turnPages(s, pages) {
  for (let page = 0; page < pages; page++) {
    s.flow((letter) => !isPage(letter));
    s.take(isPage).forEach(s.hand);
  }
}

function finishCopy(s) {
  for (let step = 0; step < 100 && stateOf(s, 'c').value !== 'ready'; step++) {
    s.flow();
    s.wait(100);
  }
  expect(stateOf(s, 'c').value).toBe('ready');
}

const copiedFrom = (s, id) =>
  s
    .sent({ from: id })
    .filter(isPage)
    .flatMap(({ message }) => message.body.entries).length;

test('a copy that has stalled says so, and goes on where it stopped, in the same life', () => {
  const s = script();
  fill(s, 'ab', 'k');
  const events = beginCopy(s, 3);
  const copied = keysAt(s, 'c');
  s.wait(13_000);
  s.take();
  expect(events.at(-1)).toMatchObject({ type: 'waiting', reason: expect.stringContaining('its copy has stopped') });
  finishCopy(s);
  expect([keysAt(s, 'c'), copiedFrom(s, 'a')]).toEqual([KEYS, KEYS]);
  expect(ask(s, 'c', 'cluster', '', { op: 'ping' })().lives).toEqual([0, 0, 1]);
  const progress = events.find(({ type }) => type === 'copying');
  expect([progress.keys > copied, progress.total]).toEqual([true, KEYS]);
  expect(Math.max(...s.sent(isPage).map(({ message }) => JSON.stringify(message).length))).toBeLessThan(66_000);
});

test('a page that is merely slow is not sent twice, and one that was lost is', () => {
  const s = script();
  fill(s, 'ab', 'k');
  beginCopy(s, 0);
  const pagesAfter = (ms) => {
    for (let time = 0; time < ms; time += 50) {
      s.flow((letter) => !isPage(letter));
      s.wait(50);
    }
    return s.sent({ from: 'a' }).filter(isPage).length;
  };
  expect([pagesAfter(3000), pagesAfter(4000)]).toEqual([1, 2]);
});

test('what was copied of one cluster is not carried into another', () => {
  const s = script();
  fill(s, 'ab', 'k');
  beginCopy(s, 2);
  for (const id of 'ab') s.start(id);
  s.take();
  s.wait(11_000);
  finishCopy(s);
  expect(keysAt(s, 'c')).toBe(0);
});

test('a copy leaves out nearly all that is made after it began, so it ends', () => {
  const s = script();
  fill(s, 'ab', 'k');
  beginCopy(s, 1);
  fill(s, 'ab', 'k9+');
  ask(s, 'a', 'lease', 'k999', renewal(1, 3_000_000));
  finishCopy(s);
  expect(keysAt(s, 'c')).toBeLessThan(KEYS + 20);
  expect(['k0', 'k999'].map((key) => termAt(s, 'c', key))).toEqual([1, 1]);
});

test('a floor that only a later page shows applies to every register, and is stored before the record', () => {
  const s = script();
  fill(s, 'ab', 'k');
  ask(s, 'b', 'lease', 'z', { op: 'release', term: 7 });
  s.wait(59_500);
  const storage = keptStorage();
  const order = [];
  const open = (id, events) => {
    const log = storage.open(id, events);
    return { ...log, put: (key, ...rest) => order.push(key) && log.put(key, ...rest) };
  };
  beginCopy(s, 2, { storage: { open } });
  s.wait(2000);
  finishCopy(s);
  expect(order.slice(-2)).toEqual(['floor', 'replica']);
  s.start('c', { storage });
  expect(['k0', 'k999', 'z'].map((key) => termAt(s, 'c', key))).toEqual([7, 7, 7]);
});

test('a floor that a broken copy left on disk is erased with its registers', () => {
  const s = script();
  const storage = keptStorage();
  storage.entries.set('lease:k', '{"term":9,"released":9,"ballots":{},"promises":[]}').set('floor', '9');
  s.start('c', { storage });
  expect([storage.entries.get('lease:k'), storage.entries.get('floor')]).toEqual(['null', 'null']);
  s.flow();
  expect(termAt(s, 'c', 'k')).toBe(0);
});

import { expect, test } from 'vitest';
import { BATCH_LENGTH, checkpointKey, checkpointSpace, fenceKey, highestFound, kindKey } from '../src/index';

const FENCE = fenceKey('s');

/** One replica's registers. Each request may touch only the keys that its access names. */
function replica() {
  const registers = new Map();
  const serve = (key, request) => {
    expect(checkpointSpace.isRequest(request)).toBe(true);
    const allowed = checkpointSpace.access(request, key)?.others ?? [];
    const checked = (other) => {
      expect(allowed).toContain(other);
      return other;
    };
    const serving = { key, isFull: false, read: (other) => registers.get(checked(other)) };
    const { state, others = [], verdict, body } = checkpointSpace.serve(registers.get(key), request, serving);
    if (state) registers.set(key, state);
    for (const [other, next] of others) next ? registers.set(checked(other), next) : registers.delete(checked(other));
    return { verdict, body };
  };
  return {
    serve,
    read: (token, ...names) => serve(FENCE, { op: 'read', token, names }),
    write: (token, sequence, values, purge) =>
      serve(FENCE, { op: 'write', token, sequence, values: Object.entries(values), purge }).verdict,
    stored: (name) => registers.get(checkpointKey(FENCE, name))?.value,
  };
}

test('a read or a write fences off lower tokens, and a look fences off nobody', () => {
  const { read, write, stored } = replica();
  expect(write(1, 1, { a: 'one' })).toBe('ok');
  expect(read(undefined, 'a', 'b').body.found).toEqual([{ token: 1, sequence: 1, value: 'one' }, null]);
  expect(write(1, 2, { a: 'two' })).toBe('ok');
  read(2, 'b');
  expect([write(1, 3, { a: 'stale' }), read(1, 'a').verdict]).toEqual(['declined', 'declined']);
  write(3, 1, {});
  expect([read(2, 'a').verdict, read(undefined, 'a').verdict, stored('a')]).toEqual(['declined', 'ok', 'two']);
});

test('a late write of the same term changes only what no later one has', () => {
  const { write, stored } = replica();
  write(1, 2, { a: 'later' });
  expect(write(1, 1, { a: 'earlier', b: 'earlier' })).toBe('ok');
  expect([stored('a'), stored('b')]).toEqual(['later', 'earlier']);
});

test('a late write does not bring back what was purged, and a late purge spares what was made again', () => {
  const { write, stored } = replica();
  const purge = { names: ['a'], horizon: 7 };
  write(1, 1, { a: 'old' });
  write(1, 2, {}, purge);
  expect([write(1, 1, { a: 'old' }), stored('a')]).toEqual(['declined', undefined]);
  write(1, 3, { a: 'new' });
  expect([write(1, 2, {}, purge), stored('a')]).toEqual(['ok', 'new']);
});

test("a purge's horizon never falls, and its sequence does not hold up the next term", () => {
  const { read, write } = replica();
  write(1, 9, {}, { names: ['a'], horizon: 7 });
  expect(write(2, 1, {}, { names: ['b'], horizon: 3 })).toBe('ok');
  expect(read(3).body.horizon).toBe(7);
});

test('a reply ends with the checkpoint that takes it past the limit', () => {
  const { read, write } = replica();
  write(1, 1, { a: 'x'.repeat(BATCH_LENGTH), b: 'x', c: 'x' });
  expect(read(1, 'a', 'b', 'c').body.found).toHaveLength(2);
});

test("a quorum's answer is the highest of each name that all have answered", () => {
  const at = (token, sequence) => ({ token, sequence, value: '' });
  const views = [
    { found: [at(1, 9), null, at(1, 2), null, at(1, 1)], horizon: 1, isFull: true },
    { found: [at(2, 1), at(1, 1), at(1, 1), null], horizon: 5, isFull: false },
  ];
  const highest = { found: [at(2, 1), at(1, 1), at(1, 2), null], horizon: 5, isFull: true };
  expect([highestFound(views), highestFound(views.toReversed())]).toEqual([highest, highest]);
});

test.each([
  ['checkpoints', { token: 1, sequence: 9, value: 'a' }, { token: 2, sequence: 1, value: 'b' }, {}],
  ['fences', { term: 1, sequence: 9, horizon: 7 }, { term: 2, sequence: 0, horizon: 3 }, { horizon: 7 }],
  ['counts', { shards: 8, isFinal: false }, { shards: 4, isFinal: true }, {}],
])('%s merge to the same in either order', (_, lower, higher, kept) => {
  const merged = { ...higher, ...kept };
  expect([checkpointSpace.merge(lower, higher), checkpointSpace.merge(higher, lower)]).toEqual([merged, merged]);
});

test('a fence is copied after its checkpoints', () => {
  expect(checkpointKey(FENCE, '\uffff') < FENCE).toBe(true);
});

test("a kind's first number of shards stays, unless a quorum has accepted another", () => {
  const { serve } = replica();
  const count = (shards, isFinal) => serve(kindKey('k'), { op: 'count', shards, isFinal });
  expect(count().body).toBe(0);
  count(8);
  count(4);
  expect(count().body).toBe(8);
  count(4, true);
  count(8, true);
  expect(count().body).toBe(4);
});

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeLog, encodeBatch, encodeEntry, encodeHeader } from '../src/format';

const BATCHES = [
  [['a', 1]],
  [
    ['b\n\0', { deep: ['名前'] }],
    ['a', 2],
  ],
  [
    ['\udc00', false],
    ['b\n\0', null],
  ],
  [['a', 'x'.repeat(60)]],
];

/** The log, and where its header and each of its records end. */
function logOf(batches, sealed = 0) {
  let bytes = encodeHeader('a', sealed, 1);
  const ends = [bytes.length];
  for (const batch of batches) {
    const entries = batch.map(([key, value]) => encodeEntry(key, value));
    bytes = Buffer.concat([bytes, encodeBatch(entries, bytes.length)]);
    ends.push(bytes.length);
  }
  return { bytes, ends };
}

const padded = (bytes) => Buffer.concat([bytes, Buffer.alloc(100)]);
const standing = (batches) => new Map([...new Map(batches.flat())].filter(([, value]) => value !== null));
const after = (records) => standing(BATCHES.slice(0, records));
const entriesOf = (bytes) => decodeLog(bytes, 'a').entries;
const REFUSAL = /^its log (is damaged|has the newer format)/;
const SEEDED = { seed: 1, numRuns: 2000 };

describe('the log reader', () => {
  const { bytes, ends } = logOf(BATCHES, 1);

  it('gives back any text as a key, and any JSON but null as a value', () => {
    const text = fc.string({ unit: fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code)) });
    const json = fc.jsonValue().map((value) => JSON.parse(JSON.stringify(value)));
    const batches = fc.array(fc.array(fc.tuple(text, json), { maxLength: 3 }), { maxLength: 3 });
    const readsBack = (given) => void expect(entriesOf(logOf(given).bytes)).toEqual(standing(given));
    fc.assert(fc.property(batches, readsBack), { ...SEEDED, numRuns: 300 });
  });

  it('keeps the whole records of a log that is cut at any byte, unless a sealed one is missing', () => {
    for (let length = 1; length <= bytes.length; length++) {
      const whole = ends.findLastIndex((end) => end - 1 <= length);
      for (const cut of [bytes.subarray(0, length), padded(bytes.subarray(0, length))]) {
        if (whole < 1) expect(() => entriesOf(cut)).toThrow(REFUSAL);
        else expect(entriesOf(cut)).toEqual(after(whole));
      }
    }
  });

  it('drops the last record when any stretch of it never reached the disk', () => {
    for (let from = ends.at(-2); from < bytes.length; from++) {
      for (let to = from + 1; to <= bytes.length; to++) {
        expect(entriesOf(padded(bytes).fill(0, from, to))).toEqual(after(from === bytes.length - 1 ? 4 : 3));
      }
    }
  });

  it('refuses any flipped bit, in the last record too', () => {
    for (let at = 0; at < bytes.length; at++) {
      for (let bit = 1; bit < 256; bit *= 2) {
        const flipped = padded(bytes);
        flipped[at] ^= bit;
        // A zero in the last record is what a torn write leaves.
        if (flipped[at] !== 0 || at < ends.at(-2)) expect(() => entriesOf(flipped)).toThrow(REFUSAL);
      }
    }
  });

  it('refuses zeros that reach from an earlier record into the last', () => {
    const zeroed = padded(bytes).fill(0, ends.at(-2) - 5, ends.at(-2) + 5);
    expect(() => entriesOf(zeroed)).toThrow(`its log is damaged at byte ${ends.at(-3)}`);
  });

  it('refuses a missing or repeated record', () => {
    const missing = Buffer.concat([bytes.subarray(0, ends[2]), bytes.subarray(ends[3])]);
    expect(() => entriesOf(missing)).toThrow(`its log is damaged at byte ${ends[2]}`);
    expect(() => entriesOf(Buffer.concat([bytes, bytes.subarray(ends[3])]))).toThrow(`at byte ${ends[4]}`);
  });

  it('never reads past bytes that were overwritten before the last record', () => {
    const edits = fc.array(fc.tuple(fc.nat(ends.at(-2) - 1), fc.nat(255)), { minLength: 1 });
    const isRefused = (given) => {
      const edited = padded(bytes);
      for (const [at, byte] of given) edited[at] = byte;
      // The other format's number is no damage.
      fc.pre(![bytes, Buffer.from(bytes).fill('2', 17, 18)].some((sound) => edited.equals(padded(sound))));
      expect(() => entriesOf(edited)).toThrow(REFUSAL);
    };
    fc.assert(fc.property(edits, isRefused), SEEDED);
  });
});

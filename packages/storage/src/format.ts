import { createHash } from 'node:crypto';
import { quote } from '@xstate-elect/communicate';
import * as v from 'valibot';

const NEWEST_FORMAT = 2;
export const encodeBanner = (format: number): Buffer => Buffer.from(`xstate-elect log ${format}\n`);
const BANNER_LENGTH = encodeBanner(NEWEST_FORMAT).length;

const NEWLINE = 0x0a;
/** A record ends with its own offset and a checksum, in hexadecimal: ` 00000013 0123456789abcdef\n`. */
const SUM = 17;
const TRAILER = 10 + SUM;

const headerSchema = v.object({
  replica: v.string(),
  /** How many records after this one were synced before the file got its name. None of them can be torn. */
  sealed: v.number(),
});
const batchSchema = v.array(v.tuple([v.string(), v.unknown()]));

export interface Contents {
  format: number;
  entries: Map<string, unknown>;
  /** Where the last whole record begins and ends. */
  last: number;
  end: number;
  /** What belongs on disk from `last` on: that record, and zeros in place of a torn one. */
  tail: Buffer;
}

const checksum = (data: string | Buffer): string =>
  createHash('sha256')
    .update(data)
    .digest('hex')
    .slice(0, SUM - 1);

/** JSON text holds no raw newline or zero byte, and escapes lone surrogates, so any key survives. */
function encodeRecord(json: string, offset: number): Buffer {
  const summed = `${json} ${offset.toString(16).padStart(8, '0')} `;
  return Buffer.from(`${summed}${checksum(summed)}\n`);
}

export const encodeEntry = (key: string, value: unknown): string => JSON.stringify([key, value]);

export const encodeBatch = (entries: readonly string[], offset: number): Buffer =>
  encodeRecord(`[${entries.join(',')}]`, offset);

export const isRemoval = (entry: string): boolean => entry.endsWith(',null]');

/** Its length depends only on the replica, so a draft can leave room for it until its records are counted. */
export function encodeHeader(replica: string, sealed: number, format: number): Buffer {
  const json = `{"replica":${JSON.stringify(replica)},"sealed":${`${sealed}}`.padEnd(10)}`;
  return Buffer.concat([encodeBanner(format), encodeRecord(json, BANNER_LENGTH)]);
}

/** The offset that the record which ends at `end` gives as its own. */
function statedOffset(bytes: Buffer, end: number): number | undefined {
  const hex = /^ ([0-9a-f]{8}) $/.exec(bytes.toString('latin1', end - TRAILER, end - SUM))?.[1];
  return hex === undefined ? undefined : Number.parseInt(hex, 16);
}

const isIntact = (bytes: Buffer, start: number, end: number): boolean =>
  end - start > TRAILER &&
  statedOffset(bytes, end) === start &&
  checksum(bytes.subarray(start, end - SUM)) === bytes.toString('latin1', end - SUM, end - 1);

/**
 * Only one record is ever unsynced, and it is written over zeros. So a crash leaves that one record with parts of it
 * still zero. Anything else may have been acknowledged, and to drop it would be to forget a vote.
 */
function isTorn(bytes: Buffer, start: number, end: number): boolean {
  const tail = bytes.subarray(start, end);
  const newline = tail.indexOf(NEWLINE);
  if (newline < 0) return !isIntact(bytes, start, end);
  return newline === tail.length - 1 && tail.includes(0) && (statedOffset(bytes, end) ?? start) === start;
}

const damaged = (offset: number): Error => new Error(`its log is damaged at byte ${offset}`);

function formatOf(bytes: Buffer): number {
  const format = Number(/^xstate-elect log (\d{1,9})\n/.exec(bytes.toString('latin1', 0, 32))?.[1]);
  if (format > NEWEST_FORMAT)
    throw new Error(`its log has the newer format ${format}, and this version reads up to ${NEWEST_FORMAT}`);
  if (!(format >= 1)) throw new Error('its log is damaged at the start, or was not written by xstate-elect');
  return format;
}

/** Whose log it is, from its first bytes. Throws if they are not a sound header. */
export function decodeOwner(bytes: Buffer): string {
  formatOf(bytes);
  const end = bytes.indexOf(NEWLINE, BANNER_LENGTH) + 1;
  if (!isIntact(bytes, BANNER_LENGTH, end)) throw damaged(BANNER_LENGTH);
  return v.parse(headerSchema, JSON.parse(bytes.toString('utf8', BANNER_LENGTH, end - TRAILER))).replica;
}

/** Reads a whole log. Throws, with the reason, unless it is this replica's and all but a torn last record is sound. */
export function decodeLog(bytes: Buffer, replica: string): Contents {
  const format = formatOf(bytes);
  let written = bytes.length;
  while (bytes[written - 1] === 0) written--;
  let last = BANNER_LENGTH;
  let end = last;
  const next = <T>(schema: v.GenericSchema<T>): T | undefined => {
    // A record that lacks only its newline is whole.
    const stop = bytes.indexOf(NEWLINE, end) + 1 || written + 1;
    if (!isIntact(bytes, end, stop)) return undefined;
    const record: unknown = JSON.parse(bytes.toString('utf8', end, stop - TRAILER));
    if (!v.is(schema, record)) throw damaged(end);
    [last, end] = [end, stop];
    return record;
  };

  const header = next(headerSchema);
  if (!header) throw damaged(end);
  if (header.replica !== replica) {
    throw new Error(`it belongs to replica ${quote(header.replica)}, not ${quote(replica)}`);
  }
  const entries = new Map<string, unknown>();
  let records = 0;
  for (let batch = next(batchSchema); batch; batch = next(batchSchema), records++) {
    for (const [key, value] of batch) {
      if (value === null) entries.delete(key);
      else entries.set(key, value);
    }
  }
  if (records < header.sealed || !isTorn(bytes, end, written)) throw damaged(end);
  const tail = Buffer.alloc(Math.max(end, written) - last);
  tail[bytes.copy(tail, 0, last, end - 1)] = NEWLINE;
  return { format, entries, last, end, tail };
}

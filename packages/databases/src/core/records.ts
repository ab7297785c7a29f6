import { idSchema, StorageError, wholeSchema } from '@xstate-elect/communicate';
import { termSchema } from '@xstate-elect/leadership/registers/messages';
import * as v from 'valibot';
import { storedGrantSchema } from '../rows';

// The JSON in the rows. A change to it, or to an adapter's tables, takes a new format.
export const FORMAT = 1;

const headSchema = v.object({ format: v.literal(FORMAT), cluster: idSchema, protocol: v.string(), floor: termSchema });

const recordSchema = v.object({
  space: v.string(),
  key: v.string(),
  state: v.unknown(),
  promise: v.nullable(storedGrantSchema),
  /** When the register last changed, in milliseconds on the database's clock. It is only ever a hint. */
  at: wholeSchema,
  /** The processors that wait for the key, in order, each with when its place lapses. */
  line: v.optional(v.array(v.tuple([idSchema, wholeSchema]))),
});

export type Head = v.InferOutput<typeof headSchema>;
export type Stored = v.InferOutput<typeof recordSchema>;

/** ASCII, so that it means the same in a database of any encoding. */
export const encode = (value: unknown): string =>
  JSON.stringify(value).replace(/[\x7f-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

const json = v.pipe(v.string(), v.parseJson());

/** Undefined if the row is damaged. */
export function decodeRecord(value: string): Stored | undefined {
  const { output } = v.safeParse(json, value);
  return v.is(recordSchema, output) ? output : undefined;
}

/** None if the row is damaged, since letters may be lost. */
export function decodeLetters(value: string): readonly unknown[] {
  const { output } = v.safeParse(json, value);
  return Array.isArray(output) ? output : [];
}

export function decodeHead(value: string): Head {
  const { output } = v.safeParse(json, value);
  if (v.is(headSchema, output)) return output;
  const { format = 0 } = Object(output) as { format?: number };
  throw new StorageError(
    format > FORMAT
      ? `the database has the newer format ${format}, and this version of xstate-elect reads ${FORMAT}`
      : 'the database\'s row "cluster" is damaged',
  );
}

/** The highest term of a register that has terms. */
export const termOf = ({ state }: Stored): number | undefined => (state as { term?: number } | null)?.term;

/** Whether its grant should have run out. That is no proof that it has, since the database's clock may jump. */
export const looksAbandoned = ({ promise, at }: Stored, wall: number): boolean =>
  promise !== null && wall > at + promise.lease;

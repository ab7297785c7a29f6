// The JSON in a checkpoint's value. A change to it takes a new format.
import { wholeSchema } from '@xstate-elect/communicate';
import * as v from 'valibot';
import { refusalSchema } from '../letters';

const FORMAT = 1;

/** The ids of the actors that lead down to one from the machine. */
const pathSchema = v.array(v.string());

const timerSchema = v.object({
  /** On the wall clock. */
  due: v.number(),
  id: v.optional(v.string()),
  source: pathSchema,
  target: pathSchema,
  event: v.looseObject({ type: v.string() }),
});

const senderSchema = v.object({
  sender: v.string(),
  /** Its last event or delete that has an outcome. */
  serial: wholeSchema,
  /** The latest of any of them. */
  deadline: wholeSchema,
  /** Those that were not applied, by serial, for as long as the sender may ask again. */
  refused: v.array(v.tuple([wholeSchema, refusalSchema])),
});

const receiptsSchema = v.object({
  /** No event whose receipt was dropped had a later deadline. */
  horizon: wholeSchema,
  senders: v.array(senderSchema),
  /** The ids of asks that were applied, each with when it may be dropped. */
  asks: v.array(v.tuple([v.string(), wholeSchema])),
});

const recordSchema = v.object({
  format: v.literal(FORMAT),
  version: wholeSchema,
  /** Null if the actor was deleted, or never made. */
  snapshot: v.nullable(v.looseObject({})),
  timers: v.array(timerSchema),
  /** When it must next be in memory: 0 while something runs in it, or null if only an event can change it. */
  wake: v.nullable(v.number()),
  receipts: receiptsSchema,
});

const pageSchema = v.object({ format: v.literal(FORMAT), due: v.array(v.tuple([v.string(), v.number()])) });

export type StoredTimer = v.InferOutput<typeof timerSchema>;
export type SenderReceipt = v.InferOutput<typeof senderSchema>;
export type StoredReceipts = v.InferOutput<typeof receiptsSchema>;

/** An actor between two steps. The snapshot and the timers are JSON text, so that nothing can change them. */
export interface Step {
  readonly version: number;
  readonly snapshot: string | null;
  readonly timers: string;
  readonly wake: number | null;
}

export const NOTHING: Step = { version: 0, snapshot: null, timers: '[]', wake: null };

/** A checkpoint that this code must neither use nor overwrite. */
export class Unreadable extends Error {
  readonly isNewer: boolean;
  constructor(format: unknown) {
    const isNewer = typeof format === 'number' && format > FORMAT;
    super(isNewer ? `its checkpoint has the newer format ${format}` : 'its checkpoint is damaged');
    this.isNewer = isNewer;
  }
}

function decode<Schema extends v.GenericSchema>(schema: Schema, value: string): v.InferInput<Schema> | Unreadable {
  const { output } = v.safeParse(v.pipe(v.string(), v.parseJson()), value);
  return v.is(schema, output) ? output : new Unreadable(Object(output).format);
}

export const encodeRecord = ({ version, snapshot, timers, wake }: Step, receipts: string): string =>
  `{"format":${FORMAT},"version":${version},"snapshot":${snapshot},"timers":${timers},"wake":${wake},"receipts":${receipts}}`;

export function decodeRecord(value: string): { step: Step; receipts: StoredReceipts } | Unreadable {
  const record = decode(recordSchema, value);
  if (record instanceof Unreadable) return record;
  const { version, snapshot, timers, wake, receipts } = record;
  return {
    step: { version, snapshot: snapshot && JSON.stringify(snapshot), timers: JSON.stringify(timers), wake },
    receipts,
  };
}

export const encodePage = (due: ReadonlyMap<string, number>): string =>
  JSON.stringify({ format: FORMAT, due: [...due] });

export function decodePage(value: string): Map<string, number> | Unreadable {
  const page = decode(pageSchema, value);
  return page instanceof Unreadable ? page : new Map(page.due);
}

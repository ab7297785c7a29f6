import * as v from 'valibot';
import { oneLine, quote } from './errors';
import { LIMITS } from './limits';

export const WIRE_VERSION = 1;

export type Protocol = 'fast' | 'paper';

export const wholeSchema = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
export const idSchema = v.pipe(v.string(), v.maxLength(LIMITS.idLength));
// A name's key is its number and its pool, so it is a little longer than a user's.
export const keySchema = v.pipe(v.string(), v.maxLength(LIMITS.keyLength + 32));

const requestSchema = v.object({
  type: v.literal('request'),
  /** Absent when no reply is wanted. */
  call: v.optional(idSchema),
  setup: v.string(),
  /** The cluster that the caller means, once it knows one. Any other leaves the request unapplied. */
  cluster: v.optional(idSchema),
  space: idSchema,
  key: keySchema,
  body: v.unknown(),
});

const replySchema = v.object({
  type: v.literal('reply'),
  call: idSchema,
  /** Absent while the replica does not vote. */
  cluster: v.optional(idSchema),
  /** The crash vector: how often each replica, in sorted order, has lost its state. Absent while none has. */
  lives: v.optional(v.array(wholeSchema)),
  /** The replica's floor. Absent until the cluster is upgraded: until every replica has said that it keeps one. */
  floor: v.optional(wholeSchema),
  verdict: v.picklist(['ok', 'declined', 'final', 'refused', 'foreign']),
  body: v.unknown(),
});

/** This many waiters at the front of the queue hear news at once, as do all who only watch. */
export const NEAR_TURNS = 3;

const newsSchema = v.object({
  type: v.literal('news'),
  cluster: idSchema,
  topic: keySchema,
  /** How many waiters were told before this one. */
  rank: wholeSchema,
  body: v.unknown(),
});

/** A replica has begun to vote, so whoever asked in vain need not wait for their next resend. */
const awakeSchema = v.object({ type: v.literal('awake') });

export type Request = v.InferOutput<typeof requestSchema>;
export type Reply = v.InferOutput<typeof replySchema>;
export type News = v.InferOutput<typeof newsSchema>;
export type Message = Request | Reply | News | v.InferOutput<typeof awakeSchema>;

const SCHEMAS = new Map<unknown, v.GenericSchema<unknown, Message>>([
  ['request', requestSchema],
  ['reply', replySchema],
  ['news', newsSchema],
  ['awake', awakeSchema],
]);

export function isMessage(message: unknown): message is Message {
  const schema = SCHEMAS.get((message as Partial<Message> | null | undefined)?.type);
  return schema !== undefined && v.is(schema, message);
}

/** What caller and replica must agree on. Every request carries it, so the check holds on any transport. */
export const describeSetup = (protocol: Protocol, replicas: readonly string[]): string =>
  `${WIRE_VERSION} ${protocol} ${replicas.map(encodeURIComponent).join(',')}`;

export function explainMismatch(ours: string, theirs: string): string {
  const [here, there] = [ours.split(' '), theirs.split(' ', 3)];
  const part = Math.max(
    0,
    here.findIndex((word, index) => word !== there[index]),
  );
  const what = ['wire version', 'protocol', 'replica list'][part];
  const [one = '', other = ''] = [here[part], there[part]];
  // A quotation is cut short, so long lists are shown from the id at which they part.
  let same = 0;
  while (same < one.length && one[same] === other[same]) same++;
  const start = same > 40 ? one.lastIndexOf(',', same - 1) + 1 : 0;
  const show = (text: string): string => quote(start > 0 ? `…${text.slice(start)}` : text);
  return oneLine(`its ${what} is ${show(one)}, not ${show(other)}`);
}

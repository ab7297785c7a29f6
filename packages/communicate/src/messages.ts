import * as v from 'valibot';
import { oneLine, quote } from './errors';
import { rosterSchema } from './roster';
import { idSchema, keySchema, wholeSchema } from './schemas';

export const WIRE_VERSION = 1;

export type Protocol = 'fast' | 'paper';

const requestSchema = v.object({
  type: v.literal('request'),
  /** Absent when no reply is wanted. */
  call: v.optional(idSchema),
  setup: v.string(),
  /** That of the caller's list. Absent if the caller cannot follow a change. */
  epoch: v.optional(wholeSchema),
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

/** The sender's list, or null if it knows none. A replica sends it in place of a reply to a caller with another. */
const listSchema = v.object({ type: v.literal('list'), roster: v.nullable(rosterSchema) });

export type Request = v.InferOutput<typeof requestSchema>;
export type Reply = v.InferOutput<typeof replySchema>;
export type News = v.InferOutput<typeof newsSchema>;
export type Message = Request | Reply | News | v.InferOutput<typeof awakeSchema | typeof listSchema>;

const SCHEMAS = new Map<unknown, v.GenericSchema<unknown, Message>>([
  ['request', requestSchema],
  ['reply', replySchema],
  ['news', newsSchema],
  ['awake', awakeSchema],
  ['list', listSchema],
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

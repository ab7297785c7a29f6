// What senders and hosts say to each other. Any letter may be lost, doubled, or overtaken.
import { idSchema, keySchema, wholeSchema } from '@xstate-elect/communicate';
import * as v from 'valibot';
import { ACTOR_LIMITS } from './limits';

export const MOST_ITEMS = 256;
/** A letter ends with the item that takes it past this many characters. */
export const LETTER_LENGTH = 2 ** 20;

const text = (limit: number) => v.pipe(v.string(), v.maxLength(limit));
const actorId = text(ACTOR_LIMITS.nameLength);

const stateSchema = v.object({
  /** With `step`, it orders all the states that an actor has shown. */
  token: wholeSchema,
  step: wholeSchema,
  version: wholeSchema,
  /** The persisted snapshot as JSON text. Null if there is no such actor. */
  snapshot: v.nullable(v.string()),
});

const itemSchema = v.object({
  /** It rises with each item of one sender. */
  serial: wholeSchema,
  op: v.picklist(['send', 'ask', 'delete', 'read', 'watch']),
  id: actorId,
  /** On the sender's wall clock. It waits no longer than this. */
  deadline: wholeSchema,
  event: v.optional(text(ACTOR_LIMITS.eventLength)),
  askId: v.optional(text(ACTOR_LIMITS.askIdLength)),
  /** The token and step of the state that a watcher has. */
  has: v.optional(v.tuple([wholeSchema, wholeSchema])),
});

/** The first of a sender's unanswered items for one shard, in order and with none left out. */
const parcelSchema = v.object({
  type: v.literal('parcel'),
  /** The sender's processor. */
  from: idSchema,
  sender: text(256),
  shard: keySchema,
  isResent: v.boolean(),
  /** The sender is stopping, and takes no new events. */
  isClosing: v.boolean(),
  items: v.pipe(v.array(itemSchema), v.nonEmpty(), v.maxLength(MOST_ITEMS)),
});

export const refusalSchema = v.object({
  reason: v.string(),
  /** The event may have been applied earlier. */
  isUnsure: v.optional(v.boolean()),
});

const resultSchema = v.object({
  serial: wholeSchema,
  /** The serials of later items with the same result. */
  others: v.optional(v.array(wholeSchema)),
  refusal: v.optional(refusalSchema),
  state: v.optional(stateSchema),
});

const letterSchema = v.variant('type', [
  parcelSchema,
  v.object({ type: v.literal('answer'), sender: v.string(), results: v.array(resultSchema) }),
  v.object({
    type: v.literal('update'),
    sender: v.string(),
    id: actorId,
    state: stateSchema,
    /** What the steps since the last update have emitted: a JSON list for each step. It may come in several parts. */
    emitted: v.array(v.string()),
    part: wholeSchema,
  }),
]);

export type ShownState = v.InferOutput<typeof stateSchema>;
export type Item = v.InferOutput<typeof itemSchema>;
export type Parcel = v.InferOutput<typeof parcelSchema>;
export type Refusal = v.InferOutput<typeof refusalSchema>;
export type Result = v.InferOutput<typeof resultSchema>;
export type Letter = v.InferOutput<typeof letterSchema>;
export type Answer = Extract<Letter, { type: 'answer' }>;
export type Update = Extract<Letter, { type: 'update' }>;

export const isLetter = (body: unknown): body is Letter => v.is(letterSchema, body);

export const isLater = (state: ShownState, other: ShownState | undefined): boolean =>
  !other || state.token > other.token || (state.token === other.token && state.step > other.step);

const sum = (texts: readonly (string | null | undefined)[]): number =>
  texts.reduce((all, one) => all + (one?.length ?? 0), 0);

/** The characters of its events and snapshots. */
export function lengthOf(letter: Letter): number {
  if (letter.type === 'parcel') return sum(letter.items.map(({ event }) => event));
  return sum(
    letter.type === 'answer'
      ? letter.results.map(({ state }) => state?.snapshot)
      : [letter.state.snapshot, ...letter.emitted],
  );
}

/** The same for a parcel and its resends, and for the answers to them. */
export function gistOf(letter: Letter): unknown {
  if (letter.type === 'update') return letter;
  const [first] = letter.type === 'parcel' ? letter.items : letter.results;
  return `${letter.type} ${letter.sender} ${first?.serial}`;
}

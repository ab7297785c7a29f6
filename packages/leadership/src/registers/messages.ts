import { type CellRequest, idSchema, LIMITS, wholeSchema } from '@xstate-elect/communicate';
import * as v from 'valibot';

/** Far more than a key can use, and low enough that the next term is still exact. */
export const termSchema = v.pipe(wholeSchema, v.maxValue(2 ** 52));
export const leaseSchema = v.pipe(v.number(), v.minValue(LIMITS.shortestLease), v.maxValue(LIMITS.longestLease));
export const durationSchema = v.pipe(v.number(), v.minValue(0), v.maxValue(LIMITS.longestLease));
const restLengthSchema = v.pipe(v.number(), v.minValue(0), v.maxValue(LIMITS.longestRest));

/** `value` is JSON text, so a replica never walks a user's structure. */
export const holderSchema = v.object({
  id: idSchema,
  value: v.optional(v.pipe(v.string(), v.maxLength(LIMITS.valueLength))),
});

const bid = { term: termSchema, lease: leaseSchema, ticket: idSchema };

export const requestSchema = v.variant('op', [
  /** Sets or extends the winner's grant. `holder` is given once it leads. `rest` begins one of that length. */
  v.object({ op: v.literal('renew'), ...bid, holder: v.optional(holderSchema), rest: v.optional(restLengthSchema) }),
  /**
   * One request of the term's election. `released` passes on news that this replica may not have had yet.
   * With `orLater` it is a claim whose term is only the least that will do: the replica chooses one, and says which.
   */
  v.object({ op: v.literal('elect'), ...bid, released: termSchema, orLater: v.optional(v.literal(true)) }),
  v.object({ op: v.literal('release'), term: termSchema, ticket: v.optional(idSchema) }),
  /** Gives up all that a finished ticket owns, its grant after `linger`. Only a replica of release 1 reads the term. */
  v.object({ op: v.literal('withdraw'), term: termSchema, ticket: idSchema, linger: v.optional(durationSchema) }),
  /** Is declined while a grant or a rest is live, and subscribes the caller to the key's news. */
  v.object({ op: v.literal('peek'), waiting: v.boolean() }),
  /**
   * A page of the live holders: of the whole space or, if the request's key is a topic, of that, with a subscription.
   * Release 1 knows no `after` and no topic, and gets or gives only the space's first holders.
   */
  v.object({ op: v.literal('list'), after: v.optional(v.string()) }),
]);

export const viewSchema = v.object({
  /** The highest term that the replica has seen. */
  term: termSchema,
  /** The term of its live grant, or 0. */
  token: termSchema,
  /** How long that grant, or else its rest, has left. */
  remaining: durationSchema,
  holder: v.nullable(holderSchema),
  /** How many processors follow the key. */
  crowd: wholeSchema,
});

export const listingSchema = v.array(v.object({ key: v.string(), token: termSchema, holder: holderSchema }));
export const listingPageSchema = v.object({
  holders: listingSchema,
  more: v.boolean(),
  /** How long until the first of their grants ends. */
  remaining: v.optional(durationSchema),
});

/** What a vote on a claim says beside the gate. A replica of release 1 says no term, and has taken the least. */
export const openedSchema = v.object({ term: v.optional(termSchema) });

export const newsSchema = v.variant('type', [
  v.object({ type: v.literal('released'), key: v.string(), term: termSchema }),
  v.object({ type: v.literal('led'), key: v.string(), term: termSchema, lease: leaseSchema, holder: holderSchema }),
]);

export type Holder = v.InferOutput<typeof holderSchema>;
export type View = v.InferOutput<typeof viewSchema>;
export type Listing = v.InferOutput<typeof listingSchema>;
export type ListingPage = v.InferOutput<typeof listingPageSchema>;
export type Opened = v.InferOutput<typeof openedSchema>;
export type LeaseNews = v.InferOutput<typeof newsSchema>;
export type LeaseRequest = v.InferOutput<typeof requestSchema>;
export type RequestOf<Op> = Extract<LeaseRequest, { op: Op }>;
export type ElectRequest = RequestOf<'elect'> & CellRequest;

export const keyTopic = (key: string): string => `key:${key}`;
/** All the names of a pool share one topic. It is the key of the pool's own register too. */
export const poolTopic = (pool: string): string => `pool:${pool}`;

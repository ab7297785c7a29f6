import { addressSchema, idSchema, LIMITS, rosterSchema, type Space, wholeSchema } from '@xstate-elect/communicate';
import * as v from 'valibot';

/** What a replica says of its code. Release 1 says nothing. From 2 on, a replica keeps floors and serves batches. */
export const VERSION = 2;

const version = v.optional(wholeSchema);

export const knowsFloors = (said: { readonly version?: number }): boolean => (said.version ?? 1) >= VERSION;

const foundingSchema = v.object({
  cluster: idSchema,
  /** The incarnations that were empty when it was founded. Each may vote at once, since it has forgotten nothing. */
  founders: v.array(idSchema),
});

/** What a replica keeps about itself. */
export const recordSchema = v.object({
  protocol: v.string(),
  replicas: v.array(idSchema),
  /** Drawn when a replica finds itself empty. */
  incarnation: idSchema,
  founding: v.nullable(foundingSchema),
  /** How often each replica has lost its state. */
  lives: v.array(wholeSchema),
  /** The highest life that each replica has set out to take. It is in `lives` only once enough peers have it here. */
  reserved: v.array(wholeSchema),
  /** That of the list whose state it holds, or last held, if not 0. */
  epoch: v.optional(wholeSchema),
  /** The cluster whose state this incarnation has held and erased. */
  left: v.optional(idSchema),
  /** The latest list that it knows. One of a later epoch than its state is its seal. */
  roster: v.optional(rosterSchema),
  /** No lease holds an election at or below this term: the highest floor among the replicas that it has merged. */
  closed: v.optional(wholeSchema),
});

/** What a replica says of itself to whoever asks to meet it. */
const selfReportSchema = v.object({
  incarnation: idSchema,
  /** Null while the replica does not vote. */
  founding: v.nullable(foundingSchema),
  reserved: v.array(wholeSchema),
  /** It would found a cluster with only a quorum, and has pledged that to nobody but the asker. */
  bootstrap: v.boolean(),
  /** It is asking others to found a cluster with it. */
  confirming: v.boolean(),
  /** A database does not count them. */
  keys: v.optional(wholeSchema),
  totals: v.optional(v.record(v.string(), wholeSchema)),
  version,
  upgraded: v.optional(v.boolean()),
  followsList: v.optional(v.boolean()),
  /** It is stopping, and waits to hand its seat over. */
  isLeaving: v.optional(v.boolean()),
  /** Those that have lately offered to take a seat. */
  spares: v.optional(v.array(idSchema)),
});

/** What a processor with `join` and `address` reports to the voters. */
const candidateSchema = v.object({ address: addressSchema, isLeaving: v.boolean(), isVoting: v.boolean() });

const identity = { incarnation: idSchema, address: addressSchema, holdsState: v.boolean() };

/** What a replica says to one that does not know its list. */
const introductionSchema = v.object({
  ...identity,
  roster: v.nullable(rosterSchema),
  isVoting: v.boolean(),
  /** That of the state that it holds. */
  epoch: wholeSchema,
  /** It is empty and may become a voter. If it was asked for a pledge, it has given that. */
  wouldFound: v.boolean(),
  longestLease: v.number(),
});

/** What a proposed member says. `isReady`: it has copied ahead. */
const readinessSchema = v.object({ ...identity, isReady: v.boolean() });

/** How far a peer has pulled: past the name `after`, or with null past all names, and to `place` in that log. */
const cursorSchema = v.object({ log: idSchema, after: v.nullable(v.string()), place: wholeSchema });

const entriesSchema = v.array(v.tuple([v.string(), v.unknown()]));

const changesPageSchema = v.object({
  entries: entriesSchema,
  cursor: cursorSchema,
  more: v.boolean(),
  /** It holds the state of the list before the asker's. */
  isSealed: v.boolean(),
  floor: wholeSchema,
  lives: v.array(wholeSchema),
});

const pageSchema = v.object({
  entries: entriesSchema,
  more: v.boolean(),
  /** The peer's floor when it made the page, if it is upgraded. */
  floor: v.optional(wholeSchema),
  lives: v.array(wholeSchema),
  reserved: v.array(wholeSchema),
});

const requestSchema = v.variant('op', [
  v.object({ op: v.literal('ping') }),
  v.object({ op: v.literal('meet'), version, confirming: v.boolean(), candidate: v.optional(candidateSchema) }),
  v.object({ op: v.literal('reserve'), version, cluster: idSchema, life: wholeSchema }),
  v.object({ op: v.literal('copy'), version, cluster: idSchema, life: wholeSchema, after: v.string() }),
  /** With `view`, the ids that a founder sees, it asks for a pledge. */
  v.object({ op: v.literal('introduce'), view: v.optional(v.pipe(v.array(idSchema), v.maxLength(LIMITS.replicas))) }),
  v.object({ op: v.literal('prepare') }),
  v.object({ op: v.literal('pull'), isAhead: v.boolean(), cursor: v.optional(cursorSchema) }),
]);

const ANSWERS = {
  ping: v.unknown(),
  meet: selfReportSchema,
  reserve: v.unknown(),
  copy: pageSchema,
  introduce: introductionSchema,
  prepare: readinessSchema,
  pull: changesPageSchema,
};

export type Founding = v.InferOutput<typeof foundingSchema>;
export type ReplicaRecord = v.InferOutput<typeof recordSchema>;
export type SelfReport = v.InferOutput<typeof selfReportSchema>;
export type Page = v.InferOutput<typeof pageSchema>;
export type Candidate = v.InferOutput<typeof candidateSchema>;
export type Introduction = v.InferOutput<typeof introductionSchema>;
export type Readiness = v.InferOutput<typeof readinessSchema>;
export type Cursor = v.InferOutput<typeof cursorSchema>;
export type ChangesPage = v.InferOutput<typeof changesPageSchema>;
export type ClusterRequest = v.InferOutput<typeof requestSchema>;

/** The messages about the cluster itself. The replica answers them from its record, so they have no registers. */
export const clusterSpace: Space<never, ClusterRequest> = {
  isRequest: (body): body is ClusterRequest => v.is(requestSchema, body),
  isAnswer: ({ op }, verdict, body) => verdict === 'ok' && v.is(ANSWERS[op], body),
  serve: () => ({ verdict: 'ok', body: null }),
  merge: (state) => state,
  restore: () => undefined,
};

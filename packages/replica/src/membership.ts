import { idSchema, type Space, wholeSchema } from '@xstate-elect/communicate';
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
});

const pageSchema = v.object({
  entries: v.array(v.tuple([v.string(), v.unknown()])),
  more: v.boolean(),
  /** The peer's floor when it made the page, if it is upgraded. */
  floor: v.optional(wholeSchema),
  lives: v.array(wholeSchema),
  reserved: v.array(wholeSchema),
});

const requestSchema = v.variant('op', [
  v.object({ op: v.literal('ping') }),
  v.object({ op: v.literal('meet'), version, confirming: v.boolean() }),
  v.object({ op: v.literal('reserve'), version, cluster: idSchema, life: wholeSchema }),
  v.object({ op: v.literal('copy'), version, cluster: idSchema, life: wholeSchema, after: v.string() }),
]);

export type Founding = v.InferOutput<typeof foundingSchema>;
export type ReplicaRecord = v.InferOutput<typeof recordSchema>;
export type SelfReport = v.InferOutput<typeof selfReportSchema>;
export type Page = v.InferOutput<typeof pageSchema>;
export type ClusterRequest = v.InferOutput<typeof requestSchema>;

/** The messages about the cluster itself. The replica answers them from its record, so they have no registers. */
export const clusterSpace: Space<never, ClusterRequest> = {
  isRequest: (body): body is ClusterRequest => v.is(requestSchema, body),
  isAnswer: ({ op }, verdict, body) =>
    verdict === 'ok' &&
    (op === 'ping' || op === 'reserve' || v.is(op === 'meet' ? selfReportSchema : pageSchema, body)),
  serve: () => ({ verdict: 'ok', body: null }),
  merge: (state) => state,
  restore: () => undefined,
};

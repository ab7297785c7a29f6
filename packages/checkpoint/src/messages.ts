import { wholeSchema } from '@xstate-elect/communicate';
import * as v from 'valibot';

/** The name of the space, on the wire and on disk. */
export const CHECKPOINT = 'checkpoint';

/** A read's reply, or a write, ends with the checkpoint that takes it past this many characters. */
export const BATCH_LENGTH = 2 ** 20;
export const MOST_CHECKPOINTS = 256;

/** The keys that requests go to. A fence sorts after its checkpoints, so a copy that lacks a purged one has its fence. */
export const fenceKey = (shard: string): string => `f:${shard}`;
export const kindKey = (kind: string): string => `k:${kind}`;
export const checkpointKey = (fence: string, name: string): string => `c${fence.slice(1)}:${name}`;

/** A place in the order of a shard's writes: the leader's token, and a number that it never uses twice in its term. */
export interface Position {
  readonly term: number;
  readonly sequence: number;
}

export const isBefore = (a: Position, b: Position): boolean =>
  a.term < b.term || (a.term === b.term && a.sequence < b.sequence);

export const checkpointSchema = v.strictObject({ token: wholeSchema, sequence: wholeSchema, value: v.string() });

export type Checkpoint = v.InferOutput<typeof checkpointSchema>;

export const positionOf = ({ token, sequence }: Checkpoint): Position => ({ term: token, sequence });

const nameSchema = v.pipe(v.string(), v.maxLength(1024));
const listOf = <Item extends v.GenericSchema>(item: Item) => v.pipe(v.array(item), v.maxLength(MOST_CHECKPOINTS));

export const requestSchema = v.variant('op', [
  /** Without a token it only looks, and raises no fence. */
  v.object({ op: v.literal('read'), token: v.optional(wholeSchema), names: listOf(nameSchema) }),
  v.object({
    op: v.literal('write'),
    token: wholeSchema,
    sequence: wholeSchema,
    /** Stored in this order. */
    values: listOf(v.tuple([nameSchema, v.string()])),
    /** Checkpoints to remove, with the latest deadline of any event that they had recorded. */
    purge: v.optional(v.object({ names: listOf(nameSchema), horizon: wholeSchema })),
  }),
  /** Proposes a kind's number of shards or, without one, asks for it. `isFinal`: a quorum has accepted it. */
  v.object({ op: v.literal('count'), shards: v.optional(wholeSchema), isFinal: v.optional(v.boolean()) }),
]);

export type CheckpointRequest = v.InferOutput<typeof requestSchema>;
export type ReadRequest = Extract<CheckpointRequest, { op: 'read' }>;
export type WriteRequest = Extract<CheckpointRequest, { op: 'write' }>;
export type CountRequest = Extract<CheckpointRequest, { op: 'count' }>;

/** `isCopied`: the replica would not carry out a purge now. */
export const writtenSchema = v.object({ isFull: v.boolean(), isCopied: v.optional(v.literal(true)) });

export const foundSchema = v.object({
  /** One for each of the first names that were asked for. */
  found: v.array(v.nullable(checkpointSchema)),
  horizon: wholeSchema,
  /** The replica has no room for more. */
  isFull: v.boolean(),
});

export type Written = v.InferOutput<typeof writtenSchema>;
export type Found = v.InferOutput<typeof foundSchema>;

const later = (a: Checkpoint | null, b: Checkpoint | null): Checkpoint | null =>
  a && (!b || isBefore(positionOf(b), positionOf(a))) ? a : b;

/** The highest of a quorum's answers, for the names that all of them have answered. */
export function highestFound(views: readonly Found[]): Found {
  const length = Math.min(...views.map(({ found }) => found.length));
  return {
    found: Array.from({ length }, (_, at) => views.map(({ found }) => found[at] ?? null).reduce(later)),
    horizon: Math.max(...views.map(({ horizon }) => horizon)),
    isFull: views.some(({ isFull }) => isFull),
  };
}

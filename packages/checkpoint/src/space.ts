import { type Served, type Serving, type Space, wholeSchema } from '@xstate-elect/communicate';
import * as v from 'valibot';
import {
  BATCH_LENGTH,
  type Checkpoint,
  type CheckpointRequest,
  type CountRequest,
  checkpointKey,
  checkpointSchema,
  type Found,
  foundSchema,
  isBefore,
  positionOf,
  type ReadRequest,
  requestSchema,
  type WriteRequest,
  writtenSchema,
} from './messages';
import { totalFor } from './totals';

const fenceSchema = v.strictObject({
  /** The highest token that has read or written the shard. */
  term: wholeSchema,
  /** That of the term's last purge. An earlier write that came late would bring back what was purged. */
  sequence: wholeSchema,
  /** No event that a purged checkpoint had recorded has a later deadline. */
  horizon: wholeSchema,
});

const countSchema = v.strictObject({ shards: wholeSchema, isFinal: v.boolean() });
const registerSchema = v.union([checkpointSchema, fenceSchema, countSchema]);

type Fence = v.InferOutput<typeof fenceSchema>;
type Count = v.InferOutput<typeof countSchema>;
type Register = Checkpoint | Fence | Count;

const OPEN: Fence = { term: 0, sequence: 0, horizon: 0 };
const FENCED: Served<Register> = { verdict: 'declined', body: null };

/** `fence` itself if the other adds nothing. */
function raised(fence: Fence, other: Fence): Fence {
  const { term, sequence } = isBefore(fence, other) ? other : fence;
  const horizon = Math.max(fence.horizon, other.horizon);
  return isBefore(fence, other) || horizon > fence.horizon ? { term, sequence, horizon } : fence;
}

function read(fence: Fence, { token, names }: ReadRequest, serving: Serving<Register>): Served<Register> {
  if (token !== undefined && token < fence.term) return FENCED;
  const found: Found['found'] = [];
  let length = 0;
  for (const name of names) {
    if (length > BATCH_LENGTH) break;
    const checkpoint = serving.read(checkpointKey(serving.key, name)) as Checkpoint | undefined;
    length += checkpoint?.value.length ?? 0;
    found.push(checkpoint ?? null);
  }
  const next = raised(fence, { ...OPEN, term: token ?? 0 });
  const body: Found = { found, horizon: fence.horizon, isFull: serving.isFull };
  return { verdict: 'ok', body, state: next === fence ? undefined : next };
}

function write(fence: Fence, request: WriteRequest, serving: Serving<Register>): Served<Register> {
  const { token, sequence, values, purge } = request;
  const position = { term: token, sequence };
  if (isBefore(position, fence)) return FENCED;
  const others: [string, Checkpoint | null][] = [];
  const replace = (name: string, next: Checkpoint | null): void => {
    const key = checkpointKey(serving.key, name);
    const old = serving.read(key) as Checkpoint | undefined;
    if (old ? isBefore(positionOf(old), position) : next) others.push([key, next]);
  };
  for (const [name, value] of values) replace(name, { token, sequence, value });
  for (const name of purge?.names ?? []) replace(name, null);
  const next = raised(fence, purge ? { ...position, horizon: purge.horizon } : { ...OPEN, term: token });
  const body = serving.isCopied ? { isFull: serving.isFull, isCopied: true } : { isFull: serving.isFull };
  return { verdict: 'ok', body, state: next === fence ? undefined : next, others };
}

function count(known: Count | undefined, { shards, isFinal = false }: CountRequest): Served<Register> {
  if (shards === undefined) return { verdict: 'ok', body: known?.shards ?? 0 };
  // A replica that missed the first use may have accepted another number since.
  if (!known || (isFinal && !known.isFinal)) return { verdict: 'ok', body: shards, state: { shards, isFinal } };
  return { verdict: known.shards === shards ? 'ok' : 'declined', body: known.shards };
}

function namesIn(request: ReadRequest | WriteRequest): readonly string[] {
  return request.op === 'read'
    ? request.names
    : [...request.values.map(([name]) => name), ...(request.purge?.names ?? [])];
}

/** Fenced state: a shard's checkpoints are read and written only together with its fence. No clock is involved. */
export const checkpointSpace: Space<Register, CheckpointRequest> = {
  needsUpgrade: true,
  isRequest: (body): body is CheckpointRequest => v.is(requestSchema, body),
  isAnswer: ({ op }, verdict, body) =>
    verdict === 'declined' ||
    (verdict === 'ok' && v.is(op === 'read' ? foundSchema : op === 'write' ? writtenSchema : wholeSchema, body)),
  access: (request, key) =>
    request.op === 'count'
      ? undefined
      : { reads: 'register', writes: 'strict', others: namesIn(request).map((name) => checkpointKey(key, name)) },
  serve(state, request, serving) {
    if (!serving.key.startsWith(request.op === 'count' ? 'k:' : 'f:')) return { verdict: 'refused', body: 'wrong key' };
    if (request.op === 'count') return count(state as Count | undefined, request);
    const fence = (state ?? OPEN) as Fence;
    return request.op === 'read' ? read(fence, request, serving) : write(fence, request, serving);
  },
  merge(a, b) {
    if ('value' in a) return isBefore(positionOf(a), positionOf(b as Checkpoint)) ? b : a;
    return 'term' in a ? raised(a, b as Fence) : (b as Count).isFinal && !a.isFinal ? b : a;
  },
  restore: (stored) => (v.is(registerSchema, stored) ? stored : undefined),
  lengthOf: (state) => ('value' in state ? state.value.length : 0),
  countOf: (state, key) =>
    'shards' in state ? ['shards', state.shards] : 'value' in state ? totalFor(key, state.value) : undefined,
};

import { type Served, type Serving, type Space, wholeSchema } from '@xstate-elect/communicate';
import { nameKey, namesSchema, refuseSize, sizeSchema } from '@xstate-elect/renaming';
import * as v from 'valibot';
import { type Lease, leaseAgeing, UNUSED, viewOf } from './lease';
import { leaseSpaceOn } from './lease-space';
import { durationSchema, type LeaseRequest, poolTopic } from './messages';

const scanSchema = v.object({ op: v.literal('scan'), size: sizeSchema });

const surveySchema = v.object({
  /** The names that have a live grant. */
  contended: namesSchema,
  /** How long until the first of those grants ends. */
  remaining: durationSchema,
  crowd: wholeSchema,
});

type Scan = v.InferOutput<typeof scanSchema>;
export type Survey = v.InferOutput<typeof surveySchema>;

/** A name's register, or the pool's own, which has a size. */
type Register = Lease & { readonly size?: number };

/** A name's key is `name:pool`, and the pool's own is `pool:pool`. */
export const poolIn = (key: string): string => key.slice(key.indexOf(':') + 1);

const names = leaseSpaceOn((key) => poolTopic(poolIn(key)));

function scan(state: Register | undefined, { size }: Scan, serving: Serving<Register>): Served<Register> {
  const pool = poolIn(serving.key);
  const contended: number[] = [];
  let soonest = Number.POSITIVE_INFINITY;
  for (let name = 0; name < Math.max(size, state?.size ?? 0); name++) {
    const register = serving.read(nameKey(pool, name));
    const remaining = register ? viewOf(register, serving, 0).remaining : 0;
    if (remaining === 0) continue;
    contended.push(name);
    soonest = Math.min(soonest, remaining);
  }
  // A pool may change its size while nobody holds a name of it.
  if (state?.size && state.size !== size && contended.length > 0) return refuseSize(pool, state.size, size);
  const crowd = serving.subscribers(serving.key);
  const body: Survey = { contended, remaining: contended.length > 0 ? soonest : 0, crowd };
  const subscription = { topic: serving.key, waiting: true };
  return { verdict: 'ok', body, subscription, state: state?.size === size ? undefined : { ...UNUSED, size } };
}

const sizedSchema = v.strictObject({ size: sizeSchema });

/** Leased names: each is a leadership, and a scan of the pool says which are taken. */
export const leasedNameSpace: Space<Register, LeaseRequest | Scan> = {
  isRequest: (body): body is LeaseRequest | Scan => names.isRequest(body) || v.is(scanSchema, body),
  isAnswer: (request, verdict, body) =>
    request.op === 'scan' ? verdict === 'ok' && v.is(surveySchema, body) : names.isAnswer(request, verdict, body),
  access: (request, key) =>
    request.op === 'scan' ? { reads: 'space', writes: 'strict' } : names.access?.(request, key),
  serve: (state, request, serving) =>
    request.op === 'scan' ? scan(state, request, serving) : names.serve(state, request, serving),
  merge(a, b) {
    const size = a.size ?? b.size;
    // Of two sizes either may be the stale one, so the next scan says.
    return !size ? names.merge(a, b) : size === (b.size ?? size) ? { ...UNUSED, size } : UNUSED;
  },
  store: (state) => (state.size ? { size: state.size } : names.store?.(state)),
  copy: (state, now) => (state.size ? { size: state.size } : names.copy?.(state, now)),
  restore: (stored, now) => (v.is(sizedSchema, stored) ? { ...UNUSED, size: stored.size } : names.restore(stored, now)),
  // A pool's size is checked for as long as any name is held, which its own register does not show.
  ageing: {
    ...leaseAgeing,
    floorFor: (state) => (state.size ? undefined : state.term),
    aboveFloor: (state, floor) => (state.size ? state : leaseAgeing.aboveFloor(state, floor)),
  },
};

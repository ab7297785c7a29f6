import type { Cells } from '@xstate-elect/communicate';
import { ballotSpace } from '@xstate-elect/election';
import * as v from 'valibot';
import { type Holder, leaseSchema, termSchema, type View } from './messages';

/** A replica's word that it serves no other term until `end`. Only `term` and `lease` are durable. */
export interface Grant {
  readonly term: number;
  readonly lease: number;
  /** On the replica's monotonic clock. */
  readonly end: number;
  /** The one ticket that may be counting on it, and so may withdraw it. */
  readonly owner: string | null;
  /** Known once the term's winner leads. */
  readonly holder: Holder | null;
}

/** What a replica keeps of one key. */
export interface Lease {
  /** The highest term that it has seen. */
  readonly term: number;
  /** This term and all before it are over for good. */
  readonly released: number;
  /** The election of `term`. */
  readonly ballots: Cells;
  /** At most one, unless it copied differing ones from its peers. Each of those then holds off the others. */
  readonly grants: readonly Grant[];
}

export const UNUSED: Lease = { term: 0, released: 0, ballots: {}, grants: [] };

export const grantOf = ({ grants }: Lease, term: number): Grant | undefined => grants.find((one) => one.term === term);

export const isGrantedAway = ({ grants }: Lease, term: number, now: number): boolean =>
  grants.some((one) => one.term !== term && one.end > now);

/** Ends `term` and every term before it. */
export function endTerms(state: Lease, term: number): Lease {
  if (term <= state.released) return state;
  const grants = state.grants.filter((one) => one.term > term);
  return term < state.term ? { ...state, released: term, grants } : { term, released: term, ballots: {}, grants };
}

export const enterTerm = (state: Lease, term: number): Lease =>
  term > state.term ? { ...state, term, ballots: {} } : state;

/** Starts the grant or makes it longer, never shorter. No other may be live. */
export function extendGrant(state: Lease, given: Omit<Grant, 'end'>, now: number): Lease {
  const old = grantOf(state, given.term);
  const lease = Math.max(given.lease, old?.lease ?? 0);
  const end = Math.max(now + given.lease, old?.end ?? now);
  return { ...state, grants: [{ term: given.term, lease, end, owner: given.owner, holder: given.holder }] };
}

/** Whether a restart after this change must find it on disk. A later end need not be: a restart gives a full lease. */
export const mustBeStored = (before: Lease, after: Lease): boolean =>
  after.term !== before.term ||
  after.ballots !== before.ballots ||
  after.grants.some(({ term, lease }) => grantOf(before, term)?.lease !== lease);

export function viewOf({ term, grants }: Lease, now: number, crowd: number): View {
  const live = grants.findLast(({ end }) => end > now);
  const remaining = live ? Math.min(live.end - now, live.lease) : 0;
  return { term, token: live?.term ?? 0, remaining, holder: live?.holder ?? null, crowd };
}

export function mergeLeases(a: Lease, b: Lease): Lease {
  const released = Math.max(a.released, b.released);
  const term = Math.max(a.term, b.term);
  const ballotsOf = (side: Lease): Cells => (side.term === term && term > released ? side.ballots : {});
  const grants = [...a.grants, ...b.grants]
    .sort((one, other) => one.term - other.term || other.lease - one.lease || other.end - one.end)
    .filter((one, index, all) => one.term > released && one.term !== all[index - 1]?.term);
  return { term, released, ballots: ballotSpace.merge(ballotsOf(a), ballotsOf(b)), grants };
}

/** The stored name of the grants is `promises`. */
const storedSchema = v.object({
  term: termSchema,
  released: termSchema,
  ballots: v.unknown(),
  promises: v.array(v.tuple([termSchema, leaseSchema])),
});

export const storeLease = ({ term, released, ballots, grants }: Lease): v.InferOutput<typeof storedSchema> => ({
  term,
  released,
  ballots,
  promises: grants.map((one) => [one.term, one.lease]),
});

/** Nobody knows how much of a stored grant is left, so it gets a whole lease. */
export function restoreLease(stored: unknown, now: number): Lease | undefined {
  if (!v.is(storedSchema, stored)) return undefined;
  const ballots = ballotSpace.restore(stored.ballots, now);
  const grants = stored.promises.map(([term, lease]) => ({
    term,
    lease,
    end: now + lease,
    owner: null,
    holder: null,
  }));
  return ballots && { term: stored.term, released: stored.released, ballots, grants };
}

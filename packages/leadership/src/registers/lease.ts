import { type Ageing, type Cells, LIMITS, type Serving } from '@xstate-elect/communicate';
import { ballotSpace } from '@xstate-elect/election';
import type { Holder, View } from './messages';
import { laterRest, type Rest, restLeft } from './rest';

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
  /** It may have forgotten its part in the elections up to this term, so it holds none. Their leaders may go on. */
  readonly closed: number;
  /** The election of `term`. */
  readonly ballots: Cells;
  /** At most one, unless it copied differing ones from its peers. Each of those then holds off the others. */
  readonly grants: readonly Grant[];
  readonly rest: Rest | null;
  /** The last few tickets that have released or withdrawn, so that a late duplicate of theirs opens no term. */
  readonly finished: readonly string[];
}

type Time = Pick<Serving<Lease>, 'now' | 'wall'>;

const REMEMBERED_TICKETS = 4;

export const UNUSED: Lease = { term: 0, released: 0, closed: 0, ballots: {}, grants: [], rest: null, finished: [] };

/** The floor says nothing of this key's own terms, so it ends no grant. It only keeps their elections shut. */
export const aboveFloor = (state: Lease, floor: number): Lease =>
  floor < state.term || floor <= state.closed ? state : { ...state, term: floor, closed: floor, ballots: {} };

export const liveGrant = ({ grants }: Lease, now: number): Grant | undefined => grants.findLast(({ end }) => end > now);

export const grantOf = ({ grants }: Lease, term: number): Grant | undefined => grants.find((one) => one.term === term);

export const isGrantedAway = ({ grants }: Lease, term: number, now: number): boolean =>
  grants.some((one) => one.term !== term && one.end > now);

export const isResting = ({ rest }: Lease, term: number, wall: number): boolean =>
  rest !== null && term > rest.term && restLeft(rest, wall) > 0;

/** Drops the grants that this ticket owns, but for that of the one term which it counts on. */
export function dropGrantsOf(state: Lease, ticket: string, keptTerm?: number): Lease {
  const isKept = ({ owner, term }: Grant): boolean => owner !== ticket || term === keptTerm;
  return state.grants.every(isKept) ? state : { ...state, grants: state.grants.filter(isKept) };
}

/** The grants that this ticket owns last until `end` at most, unless something extends them again. */
export function shortenGrantsOf(state: Lease, ticket: string, end: number): Lease {
  const isCut = (one: Grant): boolean => one.owner === ticket && one.end > end;
  if (!state.grants.some(isCut)) return state;
  return { ...state, grants: state.grants.map((one) => (isCut(one) ? { ...one, end } : one)) };
}

export const noteFinished = (state: Lease, ticket: string): Lease => ({
  ...state,
  finished: [...state.finished.slice(1 - REMEMBERED_TICKETS), ticket],
});

/** Ends `term` and every term before it. */
export function endTerms(state: Lease, term: number): Lease {
  if (term <= state.released) return state;
  const grants = state.grants.filter((one) => one.term > term);
  return term < state.term
    ? { ...state, released: term, grants }
    : { ...state, term, released: term, ballots: {}, grants };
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
  after.rest !== before.rest ||
  after.grants.length < before.grants.length ||
  after.grants.some(({ term, lease }) => grantOf(before, term)?.lease !== lease);

/** A key that only rests has time remaining, but no token. */
export function viewOf(state: Lease, { now, wall }: Time, crowd: number): View {
  const live = liveGrant(state, now);
  const remaining = live
    ? Math.min(live.end - now, live.lease)
    : Math.min(restLeft(state.rest, wall), LIMITS.longestLease);
  return { term: state.term, token: live?.term ?? 0, remaining, holder: live?.holder ?? null, crowd };
}

/** One grant for each term, with the latest end and the longest lease. */
function mergeGrants(grants: readonly Grant[]): Grant[] {
  const byTerm = new Map<number, Grant>();
  for (const one of grants.toSorted((a, b) => a.term - b.term)) {
    const { lease, end, holder } = byTerm.get(one.term) ?? one;
    const longest = { lease: Math.max(lease, one.lease), end: Math.max(end, one.end) };
    byTerm.set(one.term, { ...one, ...longest, holder: holder ?? one.holder });
  }
  return [...byTerm.values()];
}

export function mergeLeases(a: Lease, b: Lease): Lease {
  const released = Math.max(a.released, b.released);
  const closed = Math.max(a.closed, b.closed);
  const term = Math.max(a.term, b.term);
  const ballotsOf = (side: Lease): Cells => (side.term === term && term > released ? side.ballots : {});
  const ballots = ballotSpace.merge(ballotsOf(a), ballotsOf(b));
  const grants = mergeGrants([...a.grants, ...b.grants].filter((one) => one.term > released));
  return { term, released, closed, ballots, grants, rest: laterRest(a.rest, b.rest), finished: a.finished };
}

export const leaseAgeing: Ageing<Lease> = {
  expire(state, { mono, wall }) {
    const grants = state.grants.filter(({ end }) => end > mono);
    const rest = restLeft(state.rest, wall) > 0 ? state.rest : null;
    return grants.length === state.grants.length && rest === state.rest ? state : { ...state, grants, rest };
  },
  isIdle: ({ grants, rest }) => grants.length === 0 && rest === null,
  longestLease: ({ grants }) => Math.max(0, ...grants.map(({ lease }) => lease)),
  floorFor: ({ term }) => term,
  aboveFloor,
};

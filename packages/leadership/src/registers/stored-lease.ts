import { ballotSpace } from '@xstate-elect/election';
import * as v from 'valibot';
import { type Lease, UNUSED } from './lease';
import { durationSchema, holderSchema, leaseSchema, termSchema } from './messages';
import { restSchema } from './rest';

/** The stored name of the grants is `promises`. Only a copy says how long each has left, and who leads. */
const storedSchema = v.object({
  term: termSchema,
  released: termSchema,
  closed: v.optional(termSchema),
  ballots: v.unknown(),
  promises: v.array(v.tuple([termSchema, leaseSchema, v.optional(durationSchema), v.nullish(holderSchema)])),
  rest: v.optional(restSchema),
});

type Stored = v.InferOutput<typeof storedSchema>;

export function storeLease({ term, released, closed, ballots, grants, rest }: Lease): Stored {
  const promises = grants.map((one) => [one.term, one.lease]) as unknown as Stored['promises'];
  const stored: Stored = { term, released, ballots, promises };
  if (closed > 0 && closed === term) stored.closed = closed;
  if (rest) stored.rest = rest;
  return stored;
}

export const copyLease = (state: Lease, now: number): Stored => ({
  ...storeLease(state),
  promises: state.grants.map(({ term, lease, end, holder }) => [
    term,
    lease,
    Math.min(Math.max(0, end - now), lease),
    holder,
  ]),
});

/** Renewals are not written, so nobody knows how much is left of a grant from the disk. It gets a whole lease. */
export function restoreLease(stored: unknown, now: number): Lease | undefined {
  if (!v.is(storedSchema, stored)) return undefined;
  const { term, released, closed = 0, rest = null } = stored;
  const ballots = ballotSpace.restore(stored.ballots, now);
  const grants = stored.promises.map(([term, lease, left = lease, holder = null]) => ({
    term,
    lease,
    end: now + left,
    owner: null,
    holder,
  }));
  return ballots && { ...UNUSED, term, released, closed, ballots, grants, rest };
}

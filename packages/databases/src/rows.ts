// A register as a row of a database, which is how tabs keep it in IndexedDB and servers in PostgreSQL, Redis or SQLite.
// Whoever makes a request reads the row, serves itself as any replica would, and writes the row back.
import { quote, type Request, type Space, StorageError, wholeSchema } from '@xstate-elect/communicate';
import type { Grant, Lease } from '@xstate-elect/leadership/registers/lease';
import { holderSchema, leaseSchema } from '@xstate-elect/leadership/registers/messages';
import { type Outcome, serve } from '@xstate-elect/replica';
import * as v from 'valibot';

/** What a row keeps of a grant, beyond its register's stored form. It holds no time. */
export const storedGrantSchema = v.object({
  term: wholeSchema,
  lease: leaseSchema,
  owner: v.nullable(v.string()),
  holder: v.nullable(holderSchema),
  /** New each time that the grant is given or extended. */
  beat: v.string(),
});

export type StoredGrant = v.InferOutput<typeof storedGrantSchema>;

export interface RegisterRow<Stored extends StoredGrant = StoredGrant> {
  readonly space: string;
  readonly key: string;
  readonly state: unknown;
  /** The register's grant, by its stored name. */
  readonly promise: Stored | null;
}

/** What the reader knows that the rows do not say. */
export interface Reader<Stored extends StoredGrant = StoredGrant> {
  readonly now: number;
  readonly wall: number;
  readonly floor?: number;
  readonly grantSchema: v.GenericSchema<unknown, Stored>;
  /** From when the row's grant counts on the reader's clock, or null if it is void. */
  since(row: RegisterRow<Stored>): number | null;
  /** For a grant that a request gives or extends. */
  stamp(): Omit<Stored, 'term' | 'lease' | 'owner' | 'holder'>;
}

const grantIn = (state: unknown): Grant | undefined => (state as Partial<Lease> | undefined)?.grants?.[0];

/**
 * Releases a term whose holder is gone. With one replica the first claim always wins, so the caller that a grant
 * names is the only one that could lead its term.
 */
export const endTerm = (space: Space, key: string, term: number, state?: unknown): Outcome =>
  serve(space, { key, body: { op: 'release', term } }, { now: 0, wall: 0, read: () => state, all: () => [] });

export function restoreRow<Stored extends StoredGrant>(
  space: Space,
  row: RegisterRow<Stored>,
  reader: Reader<Stored>,
): unknown {
  const { key, promise: stored } = row;
  const state = space.restore(row.state, reader.now);
  const grant = grantIn(state);
  if (state === undefined || (grant && !v.is(reader.grantSchema, stored))) {
    throw new StorageError(`the register ${quote(String(key))} is not in a known form`);
  }
  if (!grant || !stored) return state;
  const from = reader.since(row);
  if (from === null) return endTerm(space, key, grant.term, state).state ?? state;
  // A grant that is first seen in this very read has a whole lease left, and no more.
  const end = Math.min(from, reader.now) + grant.lease;
  return { ...state, grants: [{ ...grant, end, owner: stored.owner, holder: stored.holder }] };
}

/** Turns rows into registers, serves the request as any replica does, and returns the row to write if it changed. */
export function serveRows<Stored extends StoredGrant>(
  space: Space,
  request: Pick<Request, 'space' | 'key' | 'body'>,
  rows: readonly RegisterRow<Stored>[],
  reader: Reader<Stored>,
): Outcome & { readonly row?: RegisterRow<Stored> } {
  const { key } = request;
  const { now, wall, floor } = reader;
  const states = new Map(rows.map((row) => [row.key, restoreRow(space, row, reader)]));
  const outcome = serve(space, request, { now, wall, floor, read: (other) => states.get(other), all: () => states });
  const { state } = outcome;
  if (state === undefined) return outcome;
  const grant = grantIn(state);
  let promise: Stored | null = null;
  if (grant && grant === grantIn(states.get(key))) promise = rows.findLast((row) => row.key === key)?.promise ?? null;
  else if (grant) {
    promise = {
      term: grant.term,
      lease: grant.lease,
      owner: grant.owner,
      holder: grant.holder,
      ...reader.stamp(),
    } as Stored;
  }
  return { row: { space: request.space, key, state: space.store?.(state) ?? state, promise }, ...outcome };
}

import { quote, type Request, type Space, StorageError } from '@xstate-elect/communicate';
import type { Grant, Lease } from '@xstate-elect/leadership/registers/lease';
import { type Outcome, serve } from '@xstate-elect/replica';
import * as v from 'valibot';
import { type Row, type StoredGrant, storedGrantSchema } from './database';

/** What a tab knows that the rows do not say. */
export interface TabView {
  readonly now: number;
  readonly wall: number;
  /** From when the row's grant counts on this tab's clock, or null if it is void. */
  since(row: Row): number | null;
  /** For a grant that this request gives or extends. */
  readonly stamp: Pick<StoredGrant, 'lock' | 'beat'>;
}

const grantIn = (state: unknown): Grant | undefined => (state as Partial<Lease> | undefined)?.grants?.[0];

/**
 * Releases a term whose tab is gone. With one replica the first claim always wins, so the tab that a grant names
 * is the only one that could lead its term.
 */
export const endTerm = (space: Space, key: string, term: number, state?: unknown): Outcome =>
  serve(space, { key, body: { op: 'release', term } }, { now: 0, wall: 0, read: () => state, all: () => [] });

function restore(space: Space, row: Row, { now, since }: TabView): unknown {
  const { key, promise: stored } = row;
  const state = space.restore(row.state, now);
  const grant = grantIn(state);
  if (state === undefined || (grant && !v.is(storedGrantSchema, stored))) {
    throw new StorageError(`the register ${quote(String(key))} is not in a known form`);
  }
  if (!grant || !stored) return state;
  const from = since(row);
  if (from === null) return endTerm(space, key, grant.term, state).state ?? state;
  // A grant that is first seen in this very transaction has a whole lease left, and no more.
  const end = Math.min(from, now) + grant.lease;
  return { ...state, grants: [{ ...grant, end, owner: stored.owner, holder: stored.holder }] };
}

/** Turns rows into registers, serves the request as any replica does, and returns the row to write if it changed. */
export function serveRows(
  space: Space,
  request: Request,
  rows: readonly Row[],
  view: TabView,
): Outcome & { readonly row?: Row } {
  const { key } = request;
  const states = new Map(rows.map((row) => [row.key, restore(space, row, view)]));
  const outcome = serve(space, request, {
    now: view.now,
    wall: view.wall,
    read: (other) => states.get(other),
    all: () => states,
  });
  const { state } = outcome;
  if (state === undefined) return outcome;
  const grant = grantIn(state);
  let promise: StoredGrant | null = null;
  if (grant && grant === grantIn(states.get(key))) promise = rows.find((row) => row.key === key)?.promise ?? null;
  else if (grant)
    promise = { term: grant.term, lease: grant.lease, owner: grant.owner, holder: grant.holder, ...view.stamp };
  return { ...outcome, row: { space: request.space, key, state: space.store?.(state) ?? state, promise } };
}

import { quote, type Request, type Served, type Serving, type Space, StorageError } from '@xstate-elect/communicate';
import type { Lease } from '@xstate-elect/leadership/registers/lease';
import * as v from 'valibot';
import { type Mark, markSchema, type Row } from './database';

/** What a tab knows that the rows do not say. */
export interface Surroundings extends Pick<Serving<unknown>, 'now' | 'publish'> {
  /** From when the row's promise counts on this tab's clock, or null if it is void. */
  since(row: Row): number | null;
  /** For a promise that this request gives or extends. */
  readonly stamp: Pick<Mark, 'lock' | 'beat'>;
}

const servingOf = (key: string, now: number, publish: Surroundings['publish'], states = new Map<string, unknown>()) =>
  ({
    key,
    now,
    publish,
    read: (other) => states.get(other),
    all: () => states,
    subscribe: () => 0,
  }) as Serving<unknown>;

const pledgeIn = (state: unknown) => (state as Partial<Lease> | undefined)?.promises?.[0];

/**
 * Releases a term whose tab is gone. With one replica the first claim always wins, so the tab that a promise names
 * is the only one that could lead its term.
 */
export const endTerm = (space: Space, key: string, term: number, publish: Surroundings['publish'], state?: unknown) =>
  space.serve(state, { op: 'release', term }, servingOf(key, 0, publish)).state ?? state;

function restore(space: Space, row: Row, { now, since }: Surroundings): unknown {
  const { key, promise } = row;
  const state = space.restore(row.state, now);
  const pledge = pledgeIn(state);
  if (state === undefined || (pledge && !v.is(markSchema, promise))) {
    throw new StorageError(`the register ${quote(String(key))} is not in a known form`);
  }
  if (!pledge || !promise) return state;
  const from = since(row);
  if (from === null) return endTerm(space, key, pledge.term, () => {}, state);
  // A promise that is first seen in this very transaction has a whole lease left, and no more.
  const end = Math.min(from, now) + pledge.lease;
  return { ...state, promises: [{ ...pledge, end, owner: promise.owner, holder: promise.holder }] };
}

/** Serves a request from the same registers as any replica's, and returns the row to write if it changed. */
export function serveRows(
  space: Space,
  request: Request,
  rows: readonly Row[],
  around: Surroundings,
): Served<unknown> & { readonly row?: Row } {
  const { key } = request;
  const states = new Map(rows.map((row) => [row.key, restore(space, row, around)]));
  const before = states.get(key);
  const served = space.serve(before, request.body, servingOf(key, around.now, around.publish, states));
  const { state } = served;
  if (state === undefined) return served;
  const pledge = pledgeIn(state);
  let promise: Mark | null = null;
  if (pledge === pledgeIn(before) && pledge) promise = rows.find((row) => row.key === key)?.promise ?? null;
  else if (pledge) {
    const { term, lease, owner, holder } = pledge;
    promise = { term, lease, owner, holder, ...around.stamp };
  }
  return { ...served, row: { space: request.space, key, state: space.store?.(state, around.now) ?? state, promise } };
}

import { type Cell, callerOf, idSchema, type Scope, setSchema, union } from '@xstate-elect/communicate';
import * as v from 'valibot';
import type { AnyActorRef } from 'xstate';

/**
 * The paper's Status array for one round, as three sets that only grow. A ticket that is seen and not low has
 * committed or is high, so a doubled Commit cannot erase a Low.
 */
export interface Status {
  readonly seen: readonly string[];
  readonly low: readonly string[];
  /** Everyone in anyone's list. Only the heterogeneous pill writes it. */
  readonly listed: readonly string[];
}

const tickets = setSchema(idSchema);

export const statusCell: Cell<Status> = {
  name: 'pill',
  schema: v.object({ seen: tickets, low: tickets, listed: tickets }),
  empty: { seen: [], low: [], listed: [] },
  merge(current, other) {
    const seen = union(current.seen, other.seen);
    const low = union(current.low, other.low);
    const listed = union(current.listed, other.listed);
    return seen === current.seen && low === current.low && listed === current.listed ? current : { seen, low, listed };
  },
};

export type Priority = 'low' | 'high';
export type Fate = 'survive' | 'die';

export interface PillInput {
  readonly scope: Scope;
  /** Each round has a status of its own. */
  readonly round: number;
}

export interface Flipped {
  readonly type: 'flipped';
  readonly priority: Priority;
}

export const commitment = ({ ticket }: Scope): Status => ({ seen: [ticket], low: [], listed: [] });

export const announcement = ({ ticket }: Scope, priority: Priority | null, listed: readonly string[]): Status => ({
  seen: [ticket],
  low: priority === 'low' ? [ticket] : [],
  listed,
});

/** Someone is known to take part, and no view shows that they are low. */
export function hasRival({ seen, low, listed }: Status): boolean {
  const harmless = new Set(low);
  return [...seen, ...listed].some((ticket) => !harmless.has(ticket));
}

/** The coin comes back as an event, so that a machine is a pure function of its events. */
export function flip(self: AnyActorRef, scope: Scope, chanceOfHigh: number): void {
  const priority = callerOf(scope, self).random() < chanceOfHigh ? 'high' : 'low';
  self.send({ type: 'flipped', priority });
}

import type { Caller } from '@xstate-elect/communicate';
import type { ReplicaOwner } from '../owner';
import type { ReplicaEvent } from '../replica-effects';
import type { Seat } from '../seat';

/** How a cluster stands, as one processor sees it. */
export interface ClusterSummary {
  /** It rises by one with each change of the list. */
  readonly epoch: number;
  readonly voters: readonly string[];
  readonly spares: readonly string[];
  /** How many more voters may fail. Below 0, there is no quorum. */
  readonly tolerates: number;
}

export type MembershipEvent =
  | ({ readonly type: 'replicas.changed' } & ClusterSummary)
  /** The cluster wanted to change its list, and could not. It tries again. */
  | { readonly type: 'change.refused'; readonly reason: string };

/** What the care of the list needs from the processor that it runs in. */
export interface MembershipOwner extends Pick<ReplicaOwner, 'hasJoin' | 'spawn' | 'fail'> {
  readonly caller: Caller;
  /** A guest has none. */
  readonly seat: Seat | undefined;
  /** How many voters a cluster that manages itself keeps. */
  readonly voters: number;
  report(event: MembershipEvent | ReplicaEvent): void;
}

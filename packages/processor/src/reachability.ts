import type { Clock, ReplicaList } from '@xstate-elect/communicate';
import type { RoundTrips } from './round-trips';

const LEAST_PATIENCE = 1000;

/** Whether a quorum answers. */
export class Reachability {
  /** Why the transport cannot reach a replica, where it has said so. */
  readonly reasons = new Map<string, string>();
  #replicas: ReplicaList;
  readonly #clock: Clock;
  readonly #trips: RoundTrips;
  /** When each replica last answered as a voter. */
  readonly #votedAt = new Map<string, number>();
  /** While the quorum is lost: when the call left that found that out. */
  #lostSince: number | undefined;

  constructor(replicas: ReplicaList, clock: Clock, trips: RoundTrips) {
    this.#replicas = replicas;
    this.#clock = clock;
    this.#trips = trips;
  }

  follow(replicas: ReplicaList): void {
    this.#replicas = replicas;
    for (const known of [this.reasons, this.#votedAt])
      for (const id of known.keys()) if (!replicas.has(id)) known.delete(id);
  }

  get isLost(): boolean {
    return this.#lostSince !== undefined;
  }

  /** How long a quorum may be silent before it counts as lost. */
  get patience(): number {
    return Math.max(LEAST_PATIENCE, 3 * this.#trips.slowest);
  }

  /** Any reply of a voter counts, one to a call that has given up too. Returns whether it brings the quorum back. */
  noteVoter(id: string, now: number): boolean {
    this.#votedAt.set(id, now);
    if (this.#lostSince === undefined || !this.#hasQuorumSince(this.#lostSince)) return false;
    this.#lostSince = undefined;
    return true;
  }

  /** A call that left at that time still waits. Returns whether that shows that the quorum has been lost. */
  noteSilence(leftAt: number): boolean {
    if (this.isLost || this.#clock.now() - leftAt < this.patience || this.#hasQuorumSince(leftAt)) return false;
    this.#lostSince = leftAt;
    return true;
  }

  #hasQuorumSince(time: number): boolean {
    return [...this.#votedAt.values()].filter((at) => at >= time).length >= this.#replicas.quorum;
  }
}

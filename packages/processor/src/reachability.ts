import type { Clock, ReplicaList } from '@xstate-elect/communicate';

interface Peer {
  /** When it last answered as a voter. */
  votedAt: number;
  /** The latest call that it has answered, when, and how long that and the one before it took. */
  serial: number;
  answeredAt: number;
  took: readonly number[];
  /** When all open calls were last sent to it again because it had come back. */
  resentAt: number;
}

/** Only this many of the latest calls are timed. */
const TIMED_CALLS = 64;
/** An answer that took longer has sat out an outage. */
const LONGEST_ROUND_TRIP = 5000;
/** A replica that has been silent for this long no longer counts towards the round trip. */
const MEMORY = 15_000;
const LEAST_PATIENCE = 1000;

/** What the replies show of the network: how long a round trip takes, and whether a quorum answers. */
export class Reachability {
  /** Why the transport cannot reach a replica, where it has said so. */
  readonly reasons = new Map<string, string>();
  readonly #replicas: ReplicaList;
  readonly #clock: Clock;
  readonly #peers = new Map<string, Peer>();
  readonly #sent: { readonly serial: number; readonly at: number }[] = [];
  /** While the quorum is lost: when the call was opened that found that out. */
  #lostSince: number | undefined;

  constructor(replicas: ReplicaList, clock: Clock) {
    this.#replicas = replicas;
    this.#clock = clock;
  }

  get isLost(): boolean {
    return this.#lostSince !== undefined;
  }

  /** To the slowest replica that answers. Of its last two answers the quicker counts, as one may be to a resend. */
  get roundTrip(): number {
    const since = this.#clock.now() - MEMORY;
    const recent = [...this.#peers.values()].filter(({ answeredAt }) => answeredAt > since);
    return Math.max(0, ...recent.map(({ took }) => Math.min(LONGEST_ROUND_TRIP, ...took)));
  }

  /** How long a quorum may be silent before it counts as lost. */
  get patience(): number {
    return Math.max(LEAST_PATIENCE, 3 * this.roundTrip);
  }

  noteSent(serial: number, at: number): void {
    this.#sent[serial % TIMED_CALLS] = { serial, at };
  }

  noteResent(id: string): void {
    this.#peer(id).resentAt = this.#clock.now();
  }

  /** Any reply counts, one to a call that has given up too. Returns whether it brings the quorum back. */
  noteReply(id: string, serial: number, isVoter: boolean, now: number): boolean {
    const peer = this.#peer(id);
    const sent = this.#sent[serial % TIMED_CALLS];
    if (sent?.serial === serial && serial > peer.serial) {
      peer.took = [now - Math.max(sent.at, peer.resentAt), ...peer.took.slice(0, 1)];
      peer.serial = serial;
      peer.answeredAt = now;
    }
    if (isVoter) peer.votedAt = now;
    if (this.#lostSince === undefined || !this.#hasQuorumSince(this.#lostSince)) return false;
    this.#lostSince = undefined;
    return true;
  }

  /** A call that was opened at that time still waits. Returns whether that shows that the quorum has been lost. */
  noteSilence(openedAt: number): boolean {
    if (this.isLost || this.#clock.now() - openedAt < this.patience || this.#hasQuorumSince(openedAt)) return false;
    this.#lostSince = openedAt;
    return true;
  }

  #hasQuorumSince(time: number): boolean {
    return [...this.#peers.values()].filter(({ votedAt }) => votedAt >= time).length >= this.#replicas.quorum;
  }

  #peer(id: string): Peer {
    const never = Number.NEGATIVE_INFINITY;
    const peer = this.#peers.get(id) ?? { votedAt: never, serial: 0, answeredAt: never, took: [], resentAt: never };
    this.#peers.set(id, peer);
    return peer;
  }
}

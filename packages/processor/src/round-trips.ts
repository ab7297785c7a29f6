import type { Clock, ReplicaList } from '@xstate-elect/communicate';

interface Peer {
  /** The latest call that it has answered, when, and how long that and the one before it took. */
  serial: number;
  answeredAt: number;
  took: number;
  tookBefore: number;
  /** The last time taken that is known to include no lost message, and the peak of those, which fades. */
  certain: number;
  peak: number;
  /** When all open calls were last sent to it again because it had come back. */
  backAt: number;
}

/** Only this many of the latest calls are timed. */
const TIMED_CALLS = 1024;
/** An answer that took longer has sat out an outage. */
const LONGEST_ROUND_TRIP = 5000;
/** A replica that has been silent for this long has no known round trip. */
const MEMORY = 15_000;
/** Each quicker answer brings the peak down by this share of the difference. */
const FADING = 1 / 8;
const NEVER = Number.NEGATIVE_INFINITY;

/** How long the replicas take to answer. Calls are known by their serials, which count up as they leave. */
export class RoundTrips {
  #replicas: ReplicaList;
  readonly #clock: Clock;
  readonly #peers = new Map<string, Peer>();
  readonly #sentAt: number[] = [0];
  readonly #isResent: boolean[] = [false];
  #latest = 0;

  constructor(replicas: ReplicaList, clock: Clock) {
    this.#replicas = replicas;
    this.#clock = clock;
  }

  follow(replicas: ReplicaList): void {
    this.#replicas = replicas;
    for (const id of this.#peers.keys()) if (!replicas.has(id)) this.#peers.delete(id);
  }

  /** To the slowest replica that answers. Of its last two answers the quicker counts, as one may be to a resend. */
  get slowest(): number {
    return Math.max(0, ...this.#recent().map(({ took, tookBefore }) => Math.min(took, tookBefore)));
  }

  /** To the quickest quorum. 0 if none has answered lately. */
  get toQuorum(): number {
    const times = this.#recent().map(({ certain }) => certain);
    return times.sort((a, b) => a - b)[this.#replicas.quorum - 1] ?? 0;
  }

  /** How long this replica's slower answers have lately taken. */
  peakOf(id: string, now: number): number {
    const peer = this.#peers.get(id);
    return peer && now - peer.answeredAt < MEMORY ? peer.peak : 0;
  }

  noteSent(serial: number, at: number): void {
    this.#latest = serial;
    this.#sentAt[serial % TIMED_CALLS] = at;
    this.#isResent[serial % TIMED_CALLS] = false;
  }

  noteResent(serial: number): void {
    if (this.#isTimed(serial)) this.#isResent[serial % TIMED_CALLS] = true;
  }

  noteBack(id: string): void {
    Object.assign(this.#peer(id), { backAt: this.#clock.now(), certain: 0, peak: 0 });
  }

  /** The answer to a call that was resent may be to either copy. A second answer shows that it was to the first. */
  noteReply(id: string, serial: number, now: number): void {
    const peer = this.#peer(id);
    if (serial < peer.serial || !this.#isTimed(serial)) return;
    const slot = serial % TIMED_CALLS;
    if (serial > peer.serial) {
      const took = Math.min(LONGEST_ROUND_TRIP, now - Math.max(this.#sentAt[slot] as number, peer.backAt));
      peer.tookBefore = peer.serial > 0 ? peer.took : took;
      peer.took = took;
      peer.serial = serial;
      peer.answeredAt = now;
      if (this.#isResent[slot]) return;
    }
    peer.certain = peer.took;
    peer.peak = Math.max(peer.took, peer.peak - (peer.peak - peer.took) * FADING);
  }

  #isTimed(serial: number): boolean {
    return serial <= this.#latest && serial > Math.max(0, this.#latest - TIMED_CALLS);
  }

  #recent(): Peer[] {
    const since = this.#clock.now() - MEMORY;
    return [...this.#peers.values()].filter(({ answeredAt }) => answeredAt > since);
  }

  #peer(id: string): Peer {
    let peer = this.#peers.get(id);
    if (!peer) {
      peer = { serial: 0, answeredAt: NEVER, took: 0, tookBefore: 0, certain: 0, peak: 0, backAt: NEVER };
      this.#peers.set(id, peer);
    }
    return peer;
  }
}

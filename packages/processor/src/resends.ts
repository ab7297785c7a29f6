import type { RoundTrips } from './round-trips';

/** What the rule needs to know of a call that has left. */
export interface Sent {
  readonly serial: number;
  readonly leftAt: number;
  /** The serial of the newest call at the time when this one was last sent. */
  readonly askedAfter: number;
  /** The pause that it is in, or has just ended. */
  readonly pause: number;
  /** The longest that it may go without a resend. */
  readonly pace: number;
  readonly isUrgent: boolean;
}

interface Peer {
  /** It has worked through the calls up to this serial. */
  reached: number;
  heardAt: number;
  /** How many requests it has been sent since then, and when the first and the last of them left. */
  unanswered: number;
  firstAt: number;
  lastAt: number;
}

export const FIRST_PAUSE = 50;
const LONGEST_PAUSE = 1000;
/** A pause is shortened at random by up to this share, so that calls that began together drift apart. */
const JITTER = 0.25;
/** A replica that has left so many requests in a row unanswered gets no resends but urgent ones. */
const FEW_UNANSWERED = 32;
/** One that has left so many, for longer than the longest pause, gets no requests. */
const MANY_UNANSWERED = 1024;
/** Either still gets one request this often, since only an answer shows that it is back. */
const PROBE_PAUSE = 250;
const NEVER = Number.NEGATIVE_INFINITY;

/** When a request is sent again, and to whom: only where it may have been lost, and not where it is slow. */
export class Resends {
  readonly #trips: RoundTrips;
  readonly #random: () => number;
  readonly #peers = new Map<string, Peer>();

  constructor(trips: RoundTrips, random: () => number) {
    this.#trips = trips;
    this.#random = random;
  }

  /** Two round trips, doubled for each pause that has passed. */
  pauseAfter(pauses: number, pace: number): number {
    const pause = Math.max(FIRST_PAUSE, 2 * this.#trips.toQuorum) * 2 ** pauses;
    return Math.min(pause, pace, LONGEST_PAUSE) * (pauses > 0 ? 1 - JITTER * this.#random() : 1);
  }

  /** Whether the replica is still working through older calls, so that this one is on its way. */
  isBusy(id: string, call: Sent, now: number): boolean {
    const { reached, heardAt } = this.#peer(id);
    return reached < call.serial && now - heardAt < call.pause / 2;
  }

  maySend(id: string, now: number): boolean {
    const { unanswered, firstAt, lastAt } = this.#peer(id);
    return unanswered < MANY_UNANSWERED || now - firstAt < LONGEST_PAUSE || now - lastAt >= PROBE_PAUSE;
  }

  mayResend(id: string, call: Sent, now: number): boolean {
    const { unanswered, lastAt } = this.#peer(id);
    const isEarly = now - call.leftAt < Math.min(1.5 * this.#trips.peakOf(id, now), call.pace / 2);
    const isPiledUp = unanswered >= (call.isUrgent ? MANY_UNANSWERED : FEW_UNANSWERED) && now - lastAt < PROBE_PAUSE;
    return !isEarly && !isPiledUp && !this.isBusy(id, call, now);
  }

  noteSent(id: string, now: number): void {
    const peer = this.#peer(id);
    if (peer.unanswered++ === 0) peer.firstAt = now;
    peer.lastAt = now;
  }

  /** Any reply shows progress. `call` is absent if it has been closed. */
  noteReply(id: string, serial: number, call: Sent | undefined, now: number): void {
    const peer = this.#peer(id);
    // An old call that is answered over and over must not make its replica look busy for good.
    peer.reached = serial > peer.reached ? serial : Math.max(peer.reached, call?.askedAfter ?? 0);
    peer.heardAt = now;
    peer.unanswered = 0;
  }

  keepOnly(ids: readonly string[]): void {
    for (const id of this.#peers.keys()) if (!ids.includes(id)) this.#peers.delete(id);
  }

  noteBack(id: string): void {
    this.#peer(id).unanswered = 0;
  }

  #peer(id: string): Peer {
    let peer = this.#peers.get(id);
    if (!peer) {
      peer = { reached: 0, heardAt: NEVER, unanswered: 0, firstAt: NEVER, lastAt: NEVER };
      this.#peers.set(id, peer);
    }
    return peer;
  }
}

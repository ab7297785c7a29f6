import type { Notify } from '../define';
import { readFrame } from '../frames';
import { TRANSPORT_LIMITS } from '../limits';
import type { Channel } from './channel';
import type { Identity } from './handshake';

// Pings are text, since browsers cannot send WebSocket pings. A hidden tab's timers are slow, but it still answers.
const PING = '?';
const PONG = '!';

/** Pings in a row that may go unanswered. We count pings, not time, so that our own pause closes nothing. */
const MOST_PINGS = 3;

const SILENT = `disconnected: ${MOST_PINGS} heartbeats unanswered`;
const TOO_SLOW = `disconnected: it left more than the limit of ${TRANSPORT_LIMITS.queuedBytes} bytes unread`;

let useCounter = 0;

/** A connection after its handshake. */
export class PeerConnection {
  readonly channel: Channel;
  readonly peer: Identity;
  /** Higher for the connection that opened or received messages more recently. */
  usedAt = ++useCounter;
  readonly #probes = new Set<() => void>();
  #held: string[] = [];
  #heldLength = 0;
  #quietBeats = 0;

  constructor(channel: Channel, peer: Identity, notify: Notify) {
    this.channel = channel;
    this.peer = peer;
    channel.trust();
    channel.onText = (text) => {
      this.#quietBeats = 0;
      if (text === PING) return this.write(PONG);
      if (text === PONG) return this.settleProbes();
      this.usedAt = ++useCounter;
      notify(readFrame(peer.id, text));
    };
  }

  write(frame: string): void {
    if (this.channel.queued + frame.length > TRANSPORT_LIMITS.queuedBytes) this.channel.cut({ reason: TOO_SLOW });
    else this.channel.send(frame);
  }

  /** Keeps a frame until `release`, if there is room for it. */
  hold(frame: string): void {
    if (this.#heldLength + frame.length > TRANSPORT_LIMITS.frameBytes) return;
    this.#heldLength += frame.length;
    this.#held.push(frame);
  }

  release(action: 'send' | 'discard'): void {
    const frames = this.#held;
    this.#held = [];
    this.#heldLength = 0;
    if (action === 'send') for (const frame of frames) if (!this.channel.ended) this.write(frame);
  }

  beat(interval: number): void {
    // On a link that is slow for this interval, the answers to some pings cannot have arrived yet.
    const inFlight = Math.floor((2 * this.channel.roundTrip) / interval);
    if (this.#quietBeats > MOST_PINGS + inFlight) this.channel.cut({ reason: SILENT });
    else if (this.#quietBeats++ > 0) this.write(PING);
  }

  /** Calls back once the peer has answered or the connection has ended, which it does if no answer comes in time. */
  probe(timeout: number, settled: () => void): void {
    const timer = setTimeout(() => this.channel.cut(), timeout + this.channel.roundTrip);
    this.#probes.add(() => {
      clearTimeout(timer);
      settled();
    });
    this.write(PING);
  }

  settleProbes(): void {
    const probes = [...this.#probes];
    this.#probes.clear();
    for (const settle of probes) settle();
  }
}

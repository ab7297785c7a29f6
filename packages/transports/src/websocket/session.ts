import type { Notify } from '../define';
import { readFrame } from '../frames';
import { TRANSPORT_LIMITS } from '../limits';
import type { Channel } from './channel';
import type { Identity } from './handshake';

// Browsers cannot send WebSocket pings, and a hidden tab's timers are too slow to beat unasked.
const PING = '?';
const PONG = '!';

/** Pings in a row that may go unanswered. Beats are counted, not time, so a pause of this process blames no peer. */
const PATIENCE = 3;

const TOO_SLOW = `disconnected: it left more than the limit of ${TRANSPORT_LIMITS.queuedBytes} bytes unread`;

let moments = 0;

/** A connection after its handshake. */
export class Session {
  readonly channel: Channel;
  readonly peer: Identity;
  /** When it opened or last brought messages, as a place in the order of such moments. */
  usedAt = ++moments;
  readonly #probes = new Set<() => void>();
  #quietBeats = 0;

  constructor(channel: Channel, peer: Identity, notify: Notify) {
    this.channel = channel;
    this.peer = peer;
    channel.trust();
    channel.onText = (text) => {
      this.#quietBeats = 0;
      if (text === PING) return this.write(PONG);
      if (text === PONG) return this.settleProbes();
      this.usedAt = ++moments;
      notify(readFrame(peer.id, text));
    };
  }

  write(frame: string): void {
    if (this.channel.queued + frame.length > TRANSPORT_LIMITS.queuedBytes) this.channel.cut({ reason: TOO_SLOW });
    else this.channel.send(frame);
  }

  beat(): void {
    if (this.#quietBeats > PATIENCE) this.channel.cut({ reason: `disconnected: ${PATIENCE} heartbeats unanswered` });
    else if (this.#quietBeats++ > 0) this.write(PING);
  }

  /** Calls back once the peer has answered or the connection has ended, which it does if no answer comes in time. */
  probe(patience: number, settled: () => void): void {
    const timer = setTimeout(() => this.channel.cut(), patience);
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

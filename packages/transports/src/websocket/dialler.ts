import type { Channel, Failure } from './channel';
import { type Credentials, type Identity, initiate, limitHandshake } from './handshake';

const FIRST_PAUSE = 25;
const LONGEST_PAUSE = 1000;

export interface DiallerHost {
  connect(): Channel;
  /** Returns what to call when the connection ends. */
  opened(channel: Channel, peer: Identity): () => void;
  failed(failure: Failure): void;
}

/** Keeps one connection to one replica, dialling again with backoff for as long as it runs. */
export class Dialler {
  readonly #me: Credentials;
  readonly #to: string;
  readonly #host: DiallerHost;
  #channel: Channel | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #pause = FIRST_PAUSE;
  #lastReason: string | undefined;
  #stopped = false;

  constructor(me: Credentials, to: string, host: DiallerHost) {
    this.#me = me;
    this.#to = to;
    this.#host = host;
  }

  /** Dials now, unless it is dialling or connected already. */
  dial(): void {
    if (this.#stopped || this.#channel) return;
    clearTimeout(this.#timer);
    const channel = this.#host.connect();
    const clearDeadline = limitHandshake(channel);
    let closed: (() => void) | undefined;
    this.#channel = channel;
    channel.onOpen = () =>
      initiate(channel, this.#me, this.#to, (peer) => {
        clearDeadline();
        this.#pause = FIRST_PAUSE;
        this.#lastReason = undefined;
        closed = this.#host.opened(channel, peer);
      });
    channel.onEnd = (failure) => {
      clearDeadline();
      this.#channel = undefined;
      if (!this.#stopped) this.#retry(failure);
      closed?.();
    };
  }

  stop(): void {
    this.#stopped = true;
    clearTimeout(this.#timer);
    this.#channel?.close();
  }

  #retry(failure: Failure | undefined): void {
    this.#timer = setTimeout(() => this.dial(), this.#pause * (0.5 + Math.random() / 2));
    this.#pause = Math.min(this.#pause * 2, LONGEST_PAUSE);
    if (!failure || failure.reason === this.#lastReason) return;
    this.#lastReason = failure.reason;
    this.#host.failed(failure);
  }
}

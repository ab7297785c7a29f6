import { type Channel, CLOSED_EARLY, type Failure, NOT_OPENED } from './channel';
import { type Credentials, type Identity, initiate, limitHandshake } from './handshake';

const FIRST_PAUSE = 25;
const LONGEST_PAUSE = 1000;

export interface DiallerHost {
  connect(isRetry: boolean): Channel;
  /** Returns what to call when the connection ends. */
  opened(channel: Channel, peer: Identity): (failure?: Failure) => void;
  /** `isNews` is false while the reason stays the same. */
  failed(failure: Failure, isNews: boolean): void;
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
  #isRefused = false;
  #stopped = false;

  constructor(me: Credentials, to: string, host: DiallerHost) {
    this.#me = me;
    this.#to = to;
    this.#host = host;
  }

  /** It is dialling or connected, and has not been refused since it was last connected. */
  get isHopeful(): boolean {
    return this.#channel !== undefined && !this.#isRefused;
  }

  /** Dials now, unless it is dialling or connected already. */
  dial(): void {
    if (this.#stopped || this.#channel) return;
    clearTimeout(this.#timer);
    const channel = this.#host.connect(this.#pause > FIRST_PAUSE);
    let clearDeadline = limitHandshake(channel);
    let unexplained = NOT_OPENED;
    let closed: ((failure?: Failure) => void) | undefined;
    this.#channel = channel;
    // Connecting takes up to six round trips, so each step has a deadline of its own.
    channel.onProgress = () => {
      clearDeadline();
      clearDeadline = limitHandshake(channel, 2 * channel.roundTrip);
    };
    channel.onOpen = () => {
      unexplained = CLOSED_EARLY;
      channel.onProgress();
      initiate(channel, this.#me, this.#to, (peer) => {
        clearDeadline();
        this.#pause = FIRST_PAUSE;
        this.#lastReason = undefined;
        this.#isRefused = false;
        closed = this.#host.opened(channel, peer);
      });
    };
    channel.onEnd = (failure) => {
      clearDeadline();
      this.#channel = undefined;
      if (!this.#stopped) this.#retry(closed ? failure : (failure ?? unexplained));
      closed?.(failure);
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
    if (!failure) return;
    const isNews = failure.reason !== this.#lastReason;
    this.#lastReason = failure.reason;
    if (failure.refusal) this.#isRefused = true;
    this.#host.failed(failure, isNews);
  }
}

import { type Clock, NEAR_TURNS, type News } from '@xstate-elect/communicate';
import { Subscriptions } from './subscriptions';

/** Waiters whose turn is not near hear this much later, so that a hand-over does not wait behind news for a crowd. */
const FAR_DELAY = 20;

/** Pushes news to a topic's subscribers. */
export class Publisher {
  readonly subscriptions = new Subscriptions();
  readonly #clock: Clock;
  readonly #send: (to: readonly string[], news: News) => void;
  #held: [subscriber: string, news: News][] = [];
  #timer: unknown;

  constructor(clock: Clock, send: (to: readonly string[], news: News) => void) {
    this.#clock = clock;
    this.#send = send;
  }

  /** `cause` is the processor whose request made the news. */
  publish(cluster: string, topic: string, body: unknown, cause: string, now: number): void {
    for (const [subscriber, rank, waits] of this.subscriptions.audience(topic, cause, now)) {
      const news: News = { type: 'news', cluster, topic, rank, body };
      if (!waits || rank < NEAR_TURNS) this.#send([subscriber], news);
      else if (this.#held.push([subscriber, news]) === 1) {
        this.#timer = this.#clock.setTimeout(() => this.#flush(), FAR_DELAY);
      }
    }
  }

  close(): void {
    if (this.#held.length > 0) this.#clock.clearTimeout(this.#timer);
    this.#held = [];
  }

  #flush(): void {
    const held = this.#held;
    this.#held = [];
    for (const [subscriber, news] of held) this.#send([subscriber], news);
  }
}

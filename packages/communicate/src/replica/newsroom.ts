import type { Link } from '../link';
import { NEAR_TURNS, type News } from '../messages';
import type { Subscriptions } from './subscriptions';

/** Waiters whose turn is not near hear this much later, so that a hand-over does not wait behind news for a crowd. */
const FAR_DELAY = 20;

/** Pushes news to a topic's subscribers. */
export class Newsroom {
  readonly #link: Link;
  readonly #subscriptions: Subscriptions;
  #held: [subscriber: string, news: News][] = [];
  #timer: unknown;

  constructor(link: Link, subscriptions: Subscriptions) {
    this.#link = link;
    this.#subscriptions = subscriptions;
  }

  publish(cluster: string, topic: string, body: unknown, cause: string, now: number): void {
    for (const [subscriber, rank, waits] of this.#subscriptions.audience(topic, cause, now)) {
      const news: News = { type: 'news', cluster, topic, rank, body };
      if (!waits || rank < NEAR_TURNS) this.#link.send([subscriber], news);
      else if (this.#held.push([subscriber, news]) === 1) {
        this.#timer = this.#link.settings.clock.setTimeout(() => this.#flush(), FAR_DELAY);
      }
    }
  }

  close(): void {
    if (this.#held.length > 0) this.#link.settings.clock.clearTimeout(this.#timer);
    this.#held = [];
  }

  #flush(): void {
    const held = this.#held;
    this.#held = [];
    for (const [subscriber, news] of held) this.#link.send([subscriber], news);
  }
}

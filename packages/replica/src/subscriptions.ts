/** A subscriber asks again well within this time, so one that has gone is soon forgotten. */
const LIFETIME = 15_000;

interface Subscription {
  until: number;
  /** Until when it counts as waiting for a turn, and not only as watching. */
  waitingUntil: number;
}

interface Topic {
  readonly subscribers: Map<string, Subscription>;
  readonly sweepAt: number;
}

/** Who wants news of what. None of it is durable: subscribers renew it each time that they ask. */
export class Subscriptions {
  /** In the order in which they are to be swept. */
  readonly #topics = new Map<string, Topic>();

  get isEmpty(): boolean {
    return this.#topics.size === 0;
  }

  /** How many subscribe to the topic, with this one counted in. */
  countWith(topic: string, subscriber: string): number {
    const subscribers = this.#topics.get(topic)?.subscribers;
    return (subscribers?.size ?? 0) + (subscribers?.has(subscriber) ? 0 : 1);
  }

  /** Whether anyone but this subscriber waits for a turn. */
  hasWaiters(topic: string, subscriber: string, now: number): boolean {
    for (const [other, { waitingUntil }] of this.#topics.get(topic)?.subscribers ?? []) {
      if (other !== subscriber && waitingUntil > now) return true;
    }
    return false;
  }

  add(topic: string, subscriber: string, waiting: boolean, now: number): void {
    const until = now + LIFETIME;
    const known = this.#topics.get(topic) ?? { subscribers: new Map<string, Subscription>(), sweepAt: until };
    const { subscribers } = known;
    const waitingUntil = waiting ? until : (subscribers.get(subscriber)?.waitingUntil ?? now);
    subscribers.set(subscriber, { until, waitingUntil });
    this.#topics.set(topic, known);
  }

  /** Each subscriber with its rank among those waiting. Whoever caused the news has had a turn, and loses its place. */
  audience(topic: string, cause: string, now: number): [subscriber: string, rank: number, waits: boolean][] {
    const subscribers = this.#topics.get(topic)?.subscribers;
    if (!subscribers) return [];
    const own = subscribers.get(cause);
    if (own) {
      subscribers.delete(cause);
      subscribers.set(cause, { until: own.until, waitingUntil: now });
    }
    let waiting = 0;
    return [...subscribers]
      .filter(([, { until }]) => until > now)
      .map(([subscriber, { waitingUntil }]) => [
        subscriber,
        waitingUntil > now ? waiting++ : waiting,
        waitingUntil > now,
      ]);
  }

  /** Drops those that have run out, of at most this many topics. Returns whether there may be more. */
  sweep(now: number, most: number): boolean {
    let count = 0;
    for (const [topic, { subscribers, sweepAt }] of this.#topics) {
      if (sweepAt > now) break;
      if (count++ === most) return true;
      for (const [subscriber, { until }] of subscribers) if (until <= now) subscribers.delete(subscriber);
      this.#topics.delete(topic);
      if (subscribers.size > 0) this.#topics.set(topic, { subscribers, sweepAt: now + LIFETIME });
    }
    return false;
  }
}

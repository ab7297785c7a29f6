/** A subscriber asks again well within this time, so one that has gone is soon forgotten. */
const LIFETIME = 15_000;

interface Subscription {
  until: number;
  /** Until when it counts as waiting for a turn, and not only as watching. */
  waitingUntil: number;
}

/** Who wants news of what. None of it is durable: subscribers renew it each time that they ask. */
export class Subscriptions {
  readonly #topics = new Map<string, Map<string, Subscription>>();
  #sweptAt = Number.NEGATIVE_INFINITY;

  /** How many subscribe to the topic, with this one counted in. */
  countWith(topic: string, subscriber: string, now: number): number {
    this.#sweep(now);
    const subscribers = this.#topics.get(topic);
    return (subscribers?.size ?? 0) + (subscribers?.has(subscriber) ? 0 : 1);
  }

  /** Whether anyone but this subscriber waits for a turn. */
  hasWaiters(topic: string, subscriber: string, now: number): boolean {
    for (const [other, { waitingUntil }] of this.#topics.get(topic) ?? []) {
      if (other !== subscriber && waitingUntil > now) return true;
    }
    return false;
  }

  add(topic: string, subscriber: string, waiting: boolean, now: number): void {
    this.#sweep(now);
    const subscribers = this.#topics.get(topic) ?? new Map<string, Subscription>();
    const until = now + LIFETIME;
    const waitingUntil = waiting ? until : (subscribers.get(subscriber)?.waitingUntil ?? now);
    this.#topics.set(topic, subscribers.set(subscriber, { until, waitingUntil }));
  }

  /** Each subscriber with its rank among those waiting. Whoever caused the news has had a turn, and loses its place. */
  audience(topic: string, cause: string, now: number): [subscriber: string, rank: number, waits: boolean][] {
    const subscribers = this.#topics.get(topic);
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

  #sweep(now: number): void {
    if (now - this.#sweptAt < LIFETIME) return;
    this.#sweptAt = now;
    for (const [topic, subscribers] of this.#topics) {
      for (const [subscriber, { until }] of subscribers) if (until <= now) subscribers.delete(subscriber);
      if (subscribers.size === 0) this.#topics.delete(topic);
    }
  }
}

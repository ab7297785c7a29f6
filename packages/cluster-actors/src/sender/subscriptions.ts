import type { Clock } from '@xstate-elect/communicate';
import { type Item, isLater, type ShownState, type Update } from '../letters';

export interface Subscriber {
  onState(state: ShownState): void;
  /** A JSON list of the events of one step. */
  onEmitted?(events: string): void;
}

interface Subscription {
  /** Each with whether it has been told `state`. */
  readonly subscribers: Map<Subscriber, boolean>;
  state?: ShownState;
  lastUpdate?: Update;
  isAsking: boolean;
}

/** An update may be lost, so each subscription asks again this often. That also keeps it alive at the host. */
const REFRESH = 2000;

const isNew = (update: Update, last: Update | undefined): boolean =>
  !last || isLater(update.state, last.state) || (!isLater(last.state, update.state) && update.part > last.part);

/** The actors that one sender follows. What it shows of each never goes back. */
export class Subscriptions {
  readonly #clock: Clock;
  readonly #ask: (id: string, has: Item['has'], done: () => void) => void;
  readonly #all = new Map<string, Subscription>();
  #timer: unknown;

  constructor(clock: Clock, ask: (id: string, has: Item['has'], done: () => void) => void) {
    this.#clock = clock;
    this.#ask = ask;
  }

  /** Returns the function that ends it. */
  add(id: string, subscriber: Subscriber): () => void {
    const subscription = this.#all.get(id) ?? { subscribers: new Map(), isAsking: false };
    subscription.subscribers.set(subscriber, false);
    this.#all.set(id, subscription);
    this.#refresh(id, subscription);
    this.#timer ??= this.#clock.setTimeout(() => this.#refreshInTurn(), REFRESH);
    return () => {
      if (!subscription.subscribers.delete(subscriber) || subscription.subscribers.size > 0) return;
      this.#all.delete(id);
      if (this.#all.size === 0) this.clear();
    };
  }

  /** For any answer, with or without a state. */
  note(id: string, state: ShownState | undefined): void {
    const subscription = this.#all.get(id);
    if (!subscription) return;
    const { subscribers, state: old } = subscription;
    if (state && isLater(state, old)) {
      subscription.state = state;
      if (state.snapshot !== old?.snapshot)
        for (const subscriber of subscribers.keys()) subscribers.set(subscriber, false);
    }
    for (const [subscriber, isTold] of subscribers) {
      if (isTold || !subscription.state) continue;
      subscribers.set(subscriber, true);
      subscriber.onState(subscription.state);
    }
  }

  hear(update: Update): void {
    const subscription = this.#all.get(update.id);
    if (!subscription || !isNew(update, subscription.lastUpdate)) return;
    subscription.lastUpdate = { ...update, emitted: [] };
    // The events first: a final state ends its subscriber.
    for (const events of update.emitted) for (const one of subscription.subscribers.keys()) one.onEmitted?.(events);
    this.note(update.id, update.state);
  }

  /** A new host knows nothing of them. */
  refresh(isAffected: (id: string) => boolean): void {
    for (const [id, subscription] of [...this.#all]) if (isAffected(id)) this.#refresh(id, subscription);
  }

  /** Tokens begin again in a new cluster, so the states of the old one say nothing of what is later. */
  forgetStates(): void {
    for (const subscription of this.#all.values()) subscription.state = subscription.lastUpdate = undefined;
  }

  clear(): void {
    this.#all.clear();
    if (this.#timer !== undefined) this.#clock.clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #refreshInTurn(): void {
    this.#timer = this.#clock.setTimeout(() => this.#refreshInTurn(), REFRESH);
    this.refresh(() => true);
  }

  #refresh(id: string, subscription: Subscription): void {
    if (subscription.isAsking) return;
    subscription.isAsking = true;
    const { state } = subscription;
    this.#ask(id, state && [state.token, state.step], () => {
      subscription.isAsking = false;
    });
  }
}

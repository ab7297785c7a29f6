import { NEAR_TURNS, type News, type ProcessorRef, type Stamp, stamp } from '@xstate-elect/communicate';
import { findRuntime, type Runtime } from '@xstate-elect/processor';
import * as v from 'valibot';
import { type EventObject, fromCallback } from 'xstate';
import { type LeaseNews, newsSchema } from './registers/messages';

/** `rank` is how many waiters come before this one. */
export type NewsEvent = LeaseNews & { readonly rank: number; readonly at: Stamp };

/** The replicas of the new list push no news until they have been asked. */
export interface ListChanged {
  readonly type: 'listChanged';
  readonly at: Stamp;
}

export interface NewsInput extends ProcessorRef {
  readonly topic: string;
  /** `name`: it waits for any name of a pool, so it needs only releases, and only while its turn is near. */
  readonly wants: 'news' | 'turn' | 'name';
}

interface Subscriber {
  readonly wants: NewsInput['wants'];
  readonly serial: number;
  hear(event: NewsEvent | ListChanged): void;
}

const REMEMBERED = 64;

/** The subscribers of one topic in one processor. Every replica pushes the same news, and each of them gets it once. */
class Subscribers {
  readonly all = new Set<Subscriber>();
  serial = 0;
  readonly close: () => void;
  /** For each recent piece of news: the last subscriber that had come by then, and how many waiters were told. */
  readonly #told = new Map<string, { serial: number; waiters: number }>();

  constructor(runtime: Runtime, topic: string) {
    const stopListening = runtime.news.listen(topic, (message) => this.#pass(message, stamp(runtime.clock)));
    const onList = (): void => {
      const at = stamp(runtime.clock);
      for (const one of [...this.all]) if (this.all.has(one)) one.hear({ type: 'listChanged', at });
    };
    runtime.listWatchers.add(onList);
    this.close = () => {
      stopListening();
      runtime.listWatchers.delete(onList);
    };
  }

  #pass({ cluster, body, rank }: News, at: Stamp): void {
    const { success, output } = v.safeParse(newsSchema, body);
    if (!success) return;
    const id = `${cluster} ${output.type} ${output.term} ${output.key}`;
    let { serial, waiters } = this.#told.get(id) ?? { serial: 0, waiters: 0 };
    if (serial === this.serial) return;
    const due: [Subscriber, number][] = [];
    for (const one of this.all) {
      if (one.wants === 'name' && (output.type !== 'released' || waiters >= NEAR_TURNS)) break;
      // A replica ranks processors, so the waiters within this one are ranked here.
      if (one.serial > serial) due.push([one, rank + (one.wants === 'news' ? waiters : waiters++)]);
    }
    this.#told.set(id, { serial: this.serial, waiters });
    if (this.#told.size > REMEMBERED) this.#told.delete(this.#told.keys().next().value as string);
    for (const [one, place] of due) if (this.all.has(one)) one.hear({ rank: place, at, ...output });
  }
}

const byProcessor = new WeakMap<Runtime, Map<string, Subscribers>>();

/** Passes on what the replicas push about a topic, and says when they must be asked anew. */
export const news = fromCallback<EventObject, NewsInput>(({ input, self, sendBack }) => {
  const runtime = findRuntime(input, self);
  if (!runtime) return undefined;
  const { topic, wants } = input;
  const topics = byProcessor.get(runtime) ?? new Map<string, Subscribers>();
  const subscribers = topics.get(topic) ?? new Subscribers(runtime, topic);
  const subscriber = { wants, serial: ++subscribers.serial, hear: sendBack };
  byProcessor.set(runtime, topics.set(topic, subscribers));
  subscribers.all.add(subscriber);
  return () => {
    subscribers.all.delete(subscriber);
    if (subscribers.all.size > 0) return;
    subscribers.close();
    topics.delete(topic);
  };
});

import { findLink, type Link, NEAR_TURNS, type News, type Stamp, stamp } from '@xstate-elect/communicate';
import * as v from 'valibot';
import { type EventObject, fromCallback } from 'xstate';
import { type LeaseNews, newsSchema } from './registers/messages';

/** `rank` is how many waiters come before this one. */
export type NewsEvent = LeaseNews & { readonly rank: number; readonly at: Stamp };

/** A term that a follower may stand for. */
export interface Vacancy {
  /** The key of its register. */
  readonly key: string;
  readonly term: number;
  /** The last term that is known to have been released, or 0. */
  readonly released: number;
  /** How many candidacies in a row have come to nothing. */
  readonly setbacks: number;
  readonly at: Stamp;
}

export interface NewsInput {
  readonly processor: string;
  readonly topic: string;
  /** `name`: it waits for any name of a pool, so it needs only releases, and only while its turn is near. */
  readonly wants: 'news' | 'turn' | 'name';
}

interface Reader {
  readonly wants: NewsInput['wants'];
  readonly serial: number;
  hear(event: NewsEvent): void;
}

const REMEMBERED = 64;

/** The readers of one topic in one processor. Every replica pushes the same news, and each reader gets it once. */
class Desk {
  readonly readers = new Set<Reader>();
  serial = 0;
  readonly close: () => void;
  /** For each recent piece of news: the last reader that had come by then, and how many waiters were told. */
  readonly #told = new Map<string, { serial: number; waiters: number }>();

  constructor(link: Link, topic: string) {
    this.close = link.listen(topic, (message) => this.#pass(message, stamp(link.settings.clock)));
  }

  #pass({ cluster, body, rank }: News, at: Stamp): void {
    const { success, output } = v.safeParse(newsSchema, body);
    if (!success) return;
    const id = `${cluster} ${output.type} ${output.term} ${output.key}`;
    let { serial, waiters } = this.#told.get(id) ?? { serial: 0, waiters: 0 };
    if (serial === this.serial) return;
    const due: [Reader, number][] = [];
    for (const reader of this.readers) {
      if (reader.wants === 'name' && (output.type !== 'released' || waiters >= NEAR_TURNS)) break;
      // A replica ranks processors, so the waiters within this one are ranked here.
      if (reader.serial > serial) due.push([reader, rank + (reader.wants === 'news' ? waiters : waiters++)]);
    }
    this.#told.set(id, { serial: this.serial, waiters });
    if (this.#told.size > REMEMBERED) this.#told.delete(this.#told.keys().next().value as string);
    for (const [reader, place] of due) if (this.readers.has(reader)) reader.hear({ rank: place, at, ...output });
  }
}

const desks = new WeakMap<Link, Map<string, Desk>>();

/** Passes on what the replicas push about a topic. */
export const news = fromCallback<EventObject, NewsInput>(({ input: { processor, topic, wants }, self, sendBack }) => {
  const link = findLink(self, processor);
  if (!link) return undefined;
  const topics = desks.get(link) ?? new Map<string, Desk>();
  const desk = topics.get(topic) ?? new Desk(link, topic);
  const reader = { wants, serial: ++desk.serial, hear: sendBack };
  desks.set(link, topics.set(topic, desk));
  desk.readers.add(reader);
  return () => {
    desk.readers.delete(reader);
    if (desk.readers.size > 0) return;
    desk.close();
    topics.delete(topic);
  };
});

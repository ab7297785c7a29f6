import type { LeaseNews } from '@xstate-elect/leadership/registers/messages';
import { rankIn } from './line';
import { type Group, groupOf, HEAD, tagOf } from './names';
import type { Ranges } from './ranges';
import { looksAbandoned, type Stored } from './records';
import type { Steps } from './steps';
import type { Shared } from './writer';

export interface FollowedOwner {
  tell(topic: string, rank: number, news: LeaseNews): void;
  /** Nobody here follows the key any more. */
  leave(key: string): void;
}

interface Following extends Group {
  readonly tag: string;
  /** Given if it has waited for this key. */
  waitedFor?: string;
  /** The last news of each register. */
  readonly told: Map<string, string>;
}

/** It polls often just after a change, since a lock is soon released, and then less and less often. */
const SHORTEST_POLL = 20;
const LONGEST_POLL = 500;

function newsIn(stored: Stored, wall: number): LeaseNews | undefined {
  const { key, promise, state } = stored;
  if (promise?.holder && !looksAbandoned(stored, wall)) {
    return { type: 'led', key, term: promise.term, lease: promise.lease, holder: promise.holder };
  }
  const { term, released } = Object(state) as { term?: number; released?: number };
  return released && released === term ? { type: 'released', key, term } : undefined;
}

/**
 * The keys and pools that this processor follows. Their news is what their rows show whenever they are read. A notice
 * only says that it is worth reading them now, so one that is lost, late or made up does no harm.
 */
export class Followed {
  readonly #shared: Shared;
  readonly #ranges: Ranges;
  readonly #owner: FollowedOwner;
  readonly #all = new Map<string, Following>();
  /** Those that a notice has named since they were last read. */
  readonly #hinted = new Set<Following>();
  #changedAt = 0;
  #timer: unknown;
  #isReading = false;
  #hasSubscribed = false;

  constructor(shared: Shared, ranges: Ranges, owner: FollowedOwner) {
    this.#shared = shared;
    this.#ranges = ranges;
    this.#owner = owner;
  }

  /** Called before a request reads the group, so that no change falls between the two. */
  add(space: string, key: string, waiting: boolean): void {
    const group = groupOf(space, key);
    let following = this.#all.get(group.name);
    if (!following) {
      following = { ...group, tag: tagOf(group), told: new Map() };
      this.#all.set(group.name, following);
      this.#changedAt = this.#shared.runtime.clock.now();
      this.#pollLater();
    }
    if (waiting && space === 'lease') following.waitedFor = key;
    if (!this.#hasSubscribed) this.#shared.link.subscribe((notice) => this.#hear(notice));
    this.#hasSubscribed = true;
  }

  note(stored: Stored): void {
    const following = this.#all.size > 0 && this.#all.get(groupOf(stored.space, stored.key).name);
    if (!following) return;
    const { me, now, time } = this.#shared.moment();
    const news = newsIn(stored, time / 1000);
    const gist = news ? `${news.type} ${news.term}` : '';
    const before = following.told.get(stored.key);
    if (gist === before) return;
    following.told.set(stored.key, gist);
    // What a register shows when it is first read is the answer to that request. A name may well be new.
    if (!news || (before === undefined && news.type === 'released')) return;
    this.#changedAt = now;
    const rank = rankIn(stored, me, time / 1000);
    this.#shared.defer(() => this.#owner.tell(following.topic, rank, news));
  }

  stop(): void {
    this.#all.clear();
    this.#shared.runtime.clock.clearTimeout(this.#timer);
  }

  #hear(notice: string): void {
    const tags = new Set(notice.split(' '));
    for (const one of this.#all.values()) if (notice === '' || tags.has(one.tag)) this.#hinted.add(one);
    if (this.#hinted.size > 0 && !this.#isReading) this.#shared.run(this.#read());
  }

  #pollLater(): void {
    const { clock } = this.#shared.runtime;
    clock.clearTimeout(this.#timer);
    if (this.#all.size === 0) return;
    const least = Math.max(SHORTEST_POLL, 2 * this.#shared.link.roundTrip);
    const delay = Math.min(LONGEST_POLL, Math.max(least, (clock.now() - this.#changedAt) / 2));
    this.#timer = clock.setTimeout(() => this.#poll(), delay);
  }

  #poll(): void {
    for (const { name, topic, waitedFor } of this.#all.values()) {
      if (this.#shared.runtime.news.has(topic)) continue;
      this.#all.delete(name);
      if (waitedFor !== undefined) this.#owner.leave(waitedFor);
    }
    this.#hear('');
    this.#pollLater();
  }

  *#read(): Steps {
    const { link, knowledge } = this.#shared;
    this.#isReading = true;
    while (this.#hinted.size > 0) {
      const names = [...this.#hinted].map(({ name }) => name);
      this.#hinted.clear();
      const keys = names.filter((name) => !name.endsWith('/'));
      const result = keys.length > 0 ? yield* link.read([HEAD, ...keys]) : undefined;
      if (result) knowledge.learn(result, keys);
      for (const name of names) if (name.endsWith('/')) yield* this.#ranges.read(name);
    }
    this.#isReading = false;
  }
}

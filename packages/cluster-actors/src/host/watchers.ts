import type { Parcel } from '../letters';

/** A watcher asks again well within this time, so one that has gone is soon forgotten. */
const LIFETIME = 10_000;

/** The senders that want each stored step of one actor. Few actors have any. */
export class Watchers {
  #all: Map<string, { readonly processor: string; readonly until: number }> | undefined;

  add({ sender, from }: Parcel, now: number): void {
    this.#all ??= new Map();
    this.#all.set(sender, { processor: from, until: now + LIFETIME });
  }

  list(now: number): [sender: string, processor: string][] {
    const live: [string, string][] = [];
    for (const [sender, { processor, until }] of this.#all ?? []) {
      if (until > now) live.push([sender, processor]);
      else this.#all?.delete(sender);
    }
    return live;
  }
}

import { ACTOR_LIMITS } from '../limits';
import { INDEX_PAGES, pageName, pageOf } from '../names';
import { decodePage, encodePage, Unreadable } from './record';
import type { Entry } from './writes';

/** What JSON adds to an id. */
const OVERHEAD = 24;

class Page implements Entry {
  readonly name: string;
  due = new Map<string, number>();
  length = 0;
  /** No entry is earlier. */
  soonest = 0;

  constructor(place: number) {
    this.name = pageName(place);
  }

  take(): { value: string } {
    return { value: encodePage(this.due) };
  }
}

/**
 * When each entity of a shard must be in memory, so that a timer can wake one that is not. An entry may be too early,
 * but never too late: it is lowered before the step that needs that is stored, and raised only afterwards.
 */
export class DueIndex {
  readonly #pages = Array.from({ length: INDEX_PAGES }, (_, place) => new Page(place));
  readonly #onChange: (page: Entry) => void;

  constructor(onChange: (page: Entry) => void) {
    this.#onChange = onChange;
  }

  get names(): string[] {
    return this.#pages.map(({ name }) => name);
  }

  /** Throws if the page cannot be read, since going on without it would lose timers. */
  load(name: string, value: string, writesBack: boolean): void {
    const page = this.#pages.find((one) => one.name === name) as Page;
    const due = decodePage(value);
    if (due instanceof Unreadable) throw due;
    page.due = due;
    page.length = value.length;
    if (writesBack) this.#onChange(page);
  }

  hasRoomFor(id: string): boolean {
    const { due, length } = this.#pageOf(id);
    return due.has(id) || length < ACTOR_LIMITS.indexPageLength;
  }

  lower(id: string, time: number | null): void {
    if (time !== null && time < (this.#pageOf(id).due.get(id) ?? Number.POSITIVE_INFINITY)) this.set(id, time);
  }

  /** Only for an entity whose every step is stored. */
  set(id: string, time: number | null): void {
    const page = this.#pageOf(id);
    const old = page.due.get(id) ?? null;
    if (old === time) return;
    if (time === null) page.due.delete(id);
    else page.due.set(id, time);
    page.length += (Number(old === null) - Number(time === null)) * (id.length + OVERHEAD);
    page.soonest = Math.min(page.soonest, time ?? page.soonest);
    this.#onChange(page);
  }

  *dueBy(time: number): Iterable<string> {
    for (const page of this.#pages) {
      if (page.soonest > time) continue;
      let soonest = Number.POSITIVE_INFINITY;
      for (const [id, due] of page.due) {
        soonest = Math.min(soonest, due);
        if (due <= time) yield id;
      }
      page.soonest = soonest;
    }
  }

  #pageOf(id: string): Page {
    return this.#pages[pageOf(id)] as Page;
  }
}

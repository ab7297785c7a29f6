import { quote, type Space, type Spaces, StorageError } from '@xstate-elect/communicate';
import type { Journal } from './journal';
import type { Page } from './membership';

const PAGE_LENGTH = 500_000;

export const registerName = (space: string, key: string): string => `${space}:${key}`;

/** All the registers of one replica. */
export class Registers {
  readonly #spaces: Spaces;
  readonly #journal: Journal;
  readonly #states = new Map<string, unknown>();
  #sorted: readonly string[] | undefined;

  constructor(spaces: Spaces, journal: Journal) {
    this.#spaces = spaces;
    this.#journal = journal;
  }

  get size(): number {
    return this.#states.size;
  }

  get(name: string): unknown {
    return this.#states.get(name);
  }

  *within(space: string): Iterable<readonly [string, unknown]> {
    const prefix = registerName(space, '');
    for (const [name, state] of this.#states) if (name.startsWith(prefix)) yield [name.slice(prefix.length), state];
  }

  set(name: string, state: unknown, isStored: boolean): void {
    this.#states.set(name, state);
    if (isStored) this.#write(name);
  }

  /** Takes in a register from this replica's disk or from a peer. */
  absorb(name: string, stored: unknown, now: number): void {
    const space = this.#spaceOf(name);
    const state = space?.restore(stored, now);
    if (!space || state === undefined) throw new StorageError(`the register ${quote(name)} is not in a known form`);
    const own = this.#states.get(name);
    this.#states.set(name, own === undefined ? state : space.merge(own, state));
  }

  /** Forgets every register, on disk too, where null stands for none. */
  erase(): void {
    for (const name of this.#states.keys()) this.#journal.put(name, null);
    this.#states.clear();
  }

  writeAll(): void {
    for (const name of this.#states.keys()) this.#write(name);
  }

  /**
   * The next registers in name order, for a peer that has lost its own. The list is made afresh whenever a peer
   * takes a new life. Later registers can be left out: every reply about them tells the caller of that life.
   */
  page(after: string, afresh: boolean, now: number): Pick<Page, 'entries' | 'more'> {
    if (afresh || !this.#sorted) this.#sorted = [...this.#states.keys()].sort();
    const names = this.#sorted;
    const entries: [string, unknown][] = [];
    let next = after === '' ? 0 : names.findIndex((name) => name > after);
    for (let length = 0; next >= 0 && next < names.length && length < PAGE_LENGTH; next++) {
      const name = names[next] as string;
      entries.push([name, this.#stored(name, now)]);
      length += JSON.stringify(entries.at(-1)).length;
    }
    return { entries, more: next >= 0 && next < names.length };
  }

  #spaceOf(name: string): Space | undefined {
    return this.#spaces.get(name.slice(0, name.indexOf(':')));
  }

  #stored(name: string, now?: number): unknown {
    const state = this.#states.get(name);
    const space = this.#spaceOf(name);
    return (now !== undefined && space?.copy?.(state, now)) || (space?.store?.(state) ?? state);
  }

  #write(name: string): void {
    if (this.#journal.log) this.#journal.put(name, this.#stored(name));
  }
}

import { quote, type Space, type Spaces, type Stamp, StorageError } from '@xstate-elect/communicate';
import type { ChangeLog } from './changes/change-log';
import type { Journal } from './journal';
import type { Page } from './membership';
import { Queue, type Queued } from './queue';
import { SortedMap } from './sorted-map';
import { FLOOR } from './storage';

/** How many registers one turn of the event loop may sweep, save or look at for a page. */
export const SLICE = 1000;
export const PAGE_LENGTH = 64_000;

export const registerName = (space: string, key: string): string => `${space}:${key}`;

interface Register extends Queued<Register> {
  readonly name: string;
  readonly space: Space;
  /** How many registers had been made before it. */
  readonly serial: number;
  state: unknown;
  changedAt: number;
}

const storedForm = ({ space, state }: Register): unknown => space.store?.(state) ?? state;
const copiedForm = (one: Register, now: number): unknown => one.space.copy?.(one.state, now) ?? storedForm(one);

/** All the registers of one replica, and the floor that stands for those that it has forgotten. */
export class Registers {
  /** Undefined until the replica is upgraded. */
  floor: number | undefined;
  /** Every register is above this floor. It is applied as each is read, so that no merge has to visit them all. */
  closed = 0;
  /** The sum of `lengthOf` over all of them. */
  length = 0;
  /** The sums of `countOf`. Undefined until one has counted. */
  totals: Record<string, number> | undefined;
  readonly changes: ChangeLog;
  readonly #spaces: Spaces;
  readonly #journal: Journal;
  #byName = new SortedMap<Register>();
  /** For each space that ages, the registers in which something is still running. */
  readonly #running = new Map<Space, Queue<Register>>();
  /** Those that may be forgotten, the longest unchanged first. */
  #idle = new Queue<Register>();
  #made = 0;
  /** How many registers had been made when a peer last took a new life. */
  #madeBeforeLife: number | undefined;

  constructor(spaces: Spaces, journal: Journal, changes: ChangeLog) {
    this.changes = changes;
    this.#spaces = spaces;
    this.#journal = journal;
  }

  get size(): number {
    return this.#byName.size;
  }

  /** Whether time alone may yet change or drop a register. */
  get isAgeing(): boolean {
    return (
      (this.floor !== undefined && this.#idle.size > 0) || [...this.#running.values()].some(({ size }) => size > 0)
    );
  }

  get(name: string): unknown {
    const register = this.#byName.get(name);
    const ageing = this.closed > 0 ? register?.space.ageing : undefined;
    return ageing ? ageing.aboveFloor(register?.state, this.closed) : register?.state;
  }

  *namesAfter(after: string): Generator<string, undefined> {
    for (const [name] of this.#byName.after(after)) yield name;
  }

  /** The register as it goes to a peer. Undefined if there is none, or if something runs in it and `onlyIdle` is set. */
  copyOf(name: string, onlyIdle: boolean, now: number): unknown {
    const register = this.#byName.get(name);
    if (!register || (onlyIdle && register.space.ageing?.isIdle(register.state) === false)) return undefined;
    return copiedForm(register, now);
  }

  get longestLease(): number {
    let longest = 0;
    for (const { space, state } of this.#allRunning())
      longest = Math.max(longest, space.ageing?.longestLease(state) ?? 0);
    return longest;
  }

  /** Renewals are not in the log of changes, so this puts in every register that may have had one. */
  logRunning(now: number): void {
    if (this.changes.isKept(now)) for (const { name } of this.#allRunning()) this.changes.note(name, now);
  }

  /** The registers of a space by key, but for those that are idle. */
  *within(spaceName: string): Iterable<readonly [string, unknown]> {
    const prefix = registerName(spaceName, '');
    const space = this.#spaces.get(spaceName);
    if (space?.ageing) {
      for (let one = this.#running.get(space)?.first; one; one = one.next) {
        if (one.name.startsWith(prefix)) yield [one.name.slice(prefix.length), one.state];
      }
      return;
    }
    for (const [name, { state }] of this.#byName.after(spaceName)) {
      if (name.startsWith(prefix)) yield [name.slice(prefix.length), state];
      else if (name > prefix) return;
    }
  }

  set(name: string, state: unknown, isStored: boolean, now: number): void {
    const register = this.#byName.get(name) ?? this.#make(name);
    this.#change(register, state, now);
    if (!isStored) return;
    this.#write(register);
    this.changes.note(name, now);
  }

  remove(name: string): void {
    const register = this.#byName.get(name);
    if (!register) return;
    register.queue?.remove(register);
    this.#count(register, -1);
    this.#byName.delete(name);
    this.#journal.put(name, null);
  }

  /** Takes in a register from this replica's disk or from a peer. */
  absorb(name: string, stored: unknown, now: number): void {
    const { space, state } = this.#restore(name, stored, now);
    const own = this.#byName.get(name);
    this.#change(own ?? this.#make(name), own ? space.merge(own.state, state) : state, now);
  }

  /** Takes in a peer's register while this replica may be serving, and stores whatever that changes. */
  merge(name: string, stored: unknown, now: number): void {
    const { space, state } = this.#restore(name, stored, now);
    const { ageing } = space;
    const own = this.#byName.get(name);
    if (own) {
      const merged = space.merge(own.state, state);
      const isNews = JSON.stringify(space.store?.(merged) ?? merged) !== JSON.stringify(storedForm(own));
      if (isNews || ageing?.isIdle(merged) === false) this.set(name, merged, isNews, now);
    } else if (!ageing || this.floor === undefined) this.set(name, state, true, now);
    else {
      // This replica may have forgotten the register, and its floor stands for what it knew.
      const isCovered = ageing.isIdle(state) && (ageing.floorFor(state) ?? Number.POSITIVE_INFINITY) <= this.floor;
      if (!isCovered) this.set(name, ageing.aboveFloor(state, this.floor), true, now);
    }
  }

  /** Drops what it holds in memory. */
  clear(): void {
    this.#byName = new SortedMap();
    this.#idle = new Queue();
    this.#running.clear();
    this.changes.end();
    this.floor = undefined;
    this.closed = 0;
    this.length = 0;
    this.totals = undefined;
  }

  /** Drops it on disk too, and pauses after each slice. The floor goes last, since it stands for what is missing. */
  *erase(): Generator<void> {
    let count = 0;
    for (const [name] of this.#journal.log ? this.#byName.after() : []) {
      this.#journal.put(name, null);
      if (++count % SLICE === 0) yield;
    }
    if (this.floor !== undefined) this.#journal.put(FLOOR, null);
    this.clear();
  }

  raiseFloor(floor: number): void {
    if (this.floor !== undefined && floor <= this.floor) return;
    this.floor = floor;
    this.#journal.put(FLOOR, floor);
  }

  /**
   * Writes the next slice of a finished copy, and returns the name to go on after if there is more. Any register may
   * be one that some peer had forgotten, so each is first put above `floor`, the highest of all the pages.
   */
  saveCopy(after: string, floor: number, now: number): string | undefined {
    let count = 0;
    for (const [name, register] of this.#byName.after(after)) {
      const { space, state } = register;
      if (space.ageing) this.#change(register, space.ageing.aboveFloor(state, floor), now);
      this.#write(register);
      if (++count === SLICE) return name;
    }
    return undefined;
  }

  /**
   * The next registers in name order, for a peer that has lost its own. Those made since it took its new life are left
   * out, so that the copy ends: every reply about them tells the caller of that life. The last name that was looked
   * at is always in, since the peer goes on from there.
   */
  page(after: string, isNewLife: boolean, now: number): Pick<Page, 'entries' | 'more' | 'floor'> & { length: number } {
    if (isNewLife || this.#madeBeforeLife === undefined) this.#madeBeforeLife = this.#made;
    const entries: Page['entries'] = [];
    let length = 0;
    let count = 0;
    let more = false;
    for (const [name, register] of this.#byName.after(after)) {
      more = length >= PAGE_LENGTH || count === SLICE;
      if (more) break;
      if (++count < SLICE && register.serial >= this.#madeBeforeLife) continue;
      entries.push([name, copiedForm(register, now)]);
      length += JSON.stringify(entries.at(-1)).length;
    }
    return { entries, more, floor: this.floor, length };
  }

  /** Stores the end of whatever has run out, so that a restart does not revive it. It pauses after each slice. */
  *expire(time: () => Stamp): Generator<void> {
    let at = time();
    let count = 0;
    for (const [{ ageing }, queue] of this.#running) {
      for (let left = queue.size; left > 0 && queue.first; left--) {
        const register = queue.first;
        const state = ageing?.expire(register.state, at);
        if (state === register.state) queue.push(register);
        else this.set(register.name, state, true, at.mono);
        if (++count % SLICE > 0) continue;
        yield;
        at = time();
      }
    }
  }

  /** Forgets a slice of the registers that have been idle since that time. Returns whether there may be more. */
  forget(idleSince: number): boolean {
    if (this.floor === undefined) return false;
    const due: Register[] = [];
    for (let one = this.#idle.first; one && one.changedAt <= idleSince && due.length < SLICE; one = one.next) {
      due.push(one);
    }
    // A crash keeps a prefix of the puts, so no register is gone from a disk that lacks its floor.
    this.raiseFloor(Math.max(0, ...due.map(({ space, state }) => space.ageing?.floorFor(state) ?? 0)));
    for (const { name } of due) this.remove(name);
    return due.length === SLICE;
  }

  *#allRunning(): Generator<Register> {
    for (const queue of this.#running.values()) for (let one = queue.first; one; one = one.next) yield one;
  }

  #restore(name: string, stored: unknown, now: number): { space: Space; state: unknown } {
    const space = this.#spaceOf(name);
    const state = space?.restore(stored, now);
    if (!space || state === undefined) throw new StorageError(`the register ${quote(name)} is not in a known form`);
    return { space, state };
  }

  #spaceOf(name: string): Space | undefined {
    return this.#spaces.get(name.slice(0, name.indexOf(':')));
  }

  #make(name: string): Register {
    const register: Register = {
      name,
      space: this.#spaceOf(name) as Space,
      serial: this.#made++,
      state: undefined,
      changedAt: 0,
      queue: undefined,
      previous: undefined,
      next: undefined,
    };
    this.#byName.set(name, register);
    return register;
  }

  #change(register: Register, state: unknown, now: number): void {
    const { space } = register;
    this.#count(register, -1);
    register.state = state;
    this.#count(register, 1);
    register.changedAt = now;
    if (!space.ageing) return;
    if (!space.ageing.isIdle(state)) {
      const running = this.#running.get(space) ?? new Queue<Register>();
      this.#running.set(space, running);
      // One that runs already keeps its place, so that a sweep under way meets each register once.
      if (register.queue !== running) running.push(register);
    } else if (space.ageing.floorFor(state) === undefined) register.queue?.remove(register);
    else this.#idle.push(register);
  }

  #count({ name, space, state }: Register, sign: 1 | -1): void {
    if (state === undefined) return;
    this.length += sign * (space.lengthOf?.(state) ?? 0);
    const [total, amount = 0] = space.countOf?.(state, name.slice(name.indexOf(':') + 1)) ?? [];
    if (total) this.totals = { ...this.totals, [total]: (this.totals?.[total] ?? 0) + sign * amount };
  }

  #write(register: Register): void {
    if (this.#journal.log) this.#journal.put(register.name, storedForm(register));
  }
}

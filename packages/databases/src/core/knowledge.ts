import { CHECKPOINT } from '@xstate-elect/checkpoint';
import { type Clock, RefusedError } from '@xstate-elect/communicate';
import type { DatabaseRow } from '../adapter';
import type { Result } from './link';
import { HEAD } from './names';
import { decodeHead, decodeRecord, type Head, type Stored, termOf } from './records';

/** One row, as a statement has shown it. */
export interface Seen {
  /** Null if there is no such row. */
  readonly version: string | null;
  /** Undefined if there is no such row, or if it is damaged. */
  readonly stored: Stored | undefined;
  /** When this processor first saw the present beat of its grant. That is after the holder asked for that beat. */
  readonly since: number;
  readonly began: number;
  readonly ended: number;
  /** That of its value. */
  readonly length: number;
}

const ABSENT: Seen = { version: null, stored: undefined, since: 0, began: 0, ended: 0, length: 0 };

/** A row that is no longer remembered costs a round trip, and its grant is counted anew. */
const MOST_ROWS = 50_000;
/** The same for the characters of all their values, since a checkpoint may be large. */
const MOST_LENGTH = 20_000_000;

type Order = Pick<Result, 'began' | 'ended'>;

/**
 * What this processor has seen of the database. It is a guess for the next write, which checks it. It also shows when
 * the database has lost writes.
 */
export class Knowledge {
  head: (Head & Order & { readonly version: string }) | undefined;
  /** How often the database has been found to have lost writes. */
  losses = 0;
  readonly #clock: Clock;
  readonly #protocol: string;
  readonly #onRow: (stored: Stored) => void;
  /** Two generations. A row that is used moves to the young one, and the old one is dropped when that is full. */
  #young = new Map<string, Seen>();
  #old = new Map<string, Seen>();
  #youngLength = 0;
  /** What statements show that were begun before this counts no more. */
  #lostAt = 0;
  /** When a statement first showed that there is a head. */
  #foundAt = 0;

  constructor(clock: Clock, protocol: string, onRow: (stored: Stored) => void) {
    this.#clock = clock;
    this.#protocol = protocol;
    this.#onRow = onRow;
  }

  /** To the processor, a database that has lost writes is a new cluster, so it waits out the old one's leaders. */
  get cluster(): string | undefined {
    return this.head && (this.losses > 0 ? `${this.head.cluster}.${this.losses}` : this.head.cluster);
  }

  get(name: string): Seen {
    return this.#young.get(name) ?? this.#old.get(name) ?? ABSENT;
  }

  /** Takes in a read of the head and of these rows. Returns them, unless it is of another cluster than the last was. */
  learn(result: Result, names: readonly string[]): Seen[] | undefined {
    if (result.began < this.#lostAt) return undefined;
    const rows = new Map(result.rows.map((row) => [row.key, row]));
    const row = rows.get(HEAD);
    const head = row && { ...decodeHead(row.value), version: row.version, began: result.began, ended: result.ended };
    if (head && head.protocol !== this.#protocol) {
      throw new RefusedError(`the database is for the protocol "${head.protocol}", not "${this.#protocol}"`);
    }
    const known = this.head;
    const found = names.map((name) => this.#see(name, rows.get(name), result));
    const hasGoneBack = (seen: Seen, place: number): boolean =>
      this.#hasGoneBack(names[place] as string, seen, head?.floor ?? 0);
    const isLater = result.began > (known?.ended ?? 0);
    // It may have been made before the cluster was founded, and overtaken.
    if (!head && result.began < this.#foundAt) return undefined;
    if (
      known &&
      (head?.cluster !== known.cluster || (isLater && head.floor < known.floor) || found.some(hasGoneBack))
    ) {
      this.#noteLoss(result);
      this.head = head;
      return undefined;
    }
    if (head && !known) this.#foundAt = result.ended;
    if (result.began > (known?.began ?? 0)) this.head = head;
    return head && found.map((seen, place) => this.#keep(names[place] as string, seen));
  }

  /** Takes in rows of a range. Only those with a grant are worth remembering. */
  learnRange(result: Result): Seen[] {
    return result.rows.map((row) => {
      const seen = this.#see(row.key, row, result);
      if (this.#hasGoneBack(row.key, seen, 0)) this.#noteLoss(result);
      const isUseful = result.began > this.#lostAt;
      if (isUseful && (seen.stored?.promise || this.get(row.key) !== ABSENT)) return this.#keep(row.key, seen);
      if (isUseful && seen.stored) this.#onRow(seen.stored);
      return seen;
    });
  }

  /** Takes in a write of this processor's. */
  noteWritten(name: string, stored: Stored | undefined, { version = '', began, ended }: Result, length: number): void {
    if (began < this.#lostAt) return;
    const since = this.#sinceOf(name, stored);
    this.#set(name, { version: stored ? version : null, stored, since, began, ended, length });
  }

  #see(name: string, row: DatabaseRow | undefined, { began, ended }: Order): Seen {
    const known = this.get(name);
    const stored = row && (row.version === known.version ? known.stored : decodeRecord(row.value));
    const since = this.#sinceOf(name, stored);
    return { version: row?.version ?? null, stored, since, began, ended, length: row?.value.length ?? 0 };
  }

  #sinceOf(name: string, stored: Stored | undefined): number {
    const known = this.get(name);
    return stored?.promise && stored.promise.beat === known.stored?.promise?.beat ? known.since : this.#clock.now();
  }

  /** A term never falls, and a row goes only once the floor has reached its term. */
  #hasGoneBack(name: string, seen: Seen, floor: number): boolean {
    const { stored, ended } = this.get(name);
    if (!stored || seen.began < ended) return false;
    const term = termOf(stored);
    // A checkpoint may be purged. Its fence stays, and has a term.
    if (stored.space === CHECKPOINT && term === undefined) return false;
    if (seen.version === null) return term === undefined || floor < term;
    return !!seen.stored && (termOf(seen.stored) ?? 0) < (term ?? 0);
  }

  #keep(name: string, seen: Seen): Seen {
    if (seen.began < this.get(name).began) return seen;
    this.#set(name, seen);
    return seen;
  }

  #set(name: string, seen: Seen): void {
    this.#youngLength += seen.length - (this.#young.get(name)?.length ?? 0);
    if (this.#young.set(name, seen).size >= MOST_ROWS / 2 || this.#youngLength >= MOST_LENGTH / 2) {
      [this.#old, this.#young, this.#youngLength] = [this.#young, new Map(), 0];
    }
    if (seen.stored) this.#onRow(seen.stored);
  }

  #noteLoss({ ended }: Order): void {
    this.losses++;
    this.#lostAt = ended;
    this.#young.clear();
    this.#youngLength = 0;
    this.#old.clear();
  }
}

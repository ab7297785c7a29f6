import { asError, type Clock, StorageError } from '@xstate-elect/communicate';
import type { DatabaseChange, DatabaseConnection, DatabaseRows } from '../adapter';
import { type Steps, until } from './steps';

export interface LinkOwner {
  readonly clock: Clock;
  newId(): string;
  up(): void;
  down(reason: string): void;
  fail(error: unknown): void;
}

/** What a statement gave. Statements may overtake each other, so each has its place among those begun and ended. */
export interface Result extends DatabaseRows {
  readonly began: number;
  readonly ended: number;
  /** The version of its rows, if it was a write and has been made. */
  readonly version?: string;
}

const LEAST_TIMEOUT = 2000;
/** No statement is begun while this many have not ended, so that little piles up on a database that hangs. */
const MOST_OPEN = 32;
/** A client may never end a statement, so after this long one counts no more. */
const LONGEST_OPEN = 60_000;
const LONGEST_PAUSE = 500;
/** How far behind the database's clock a write's reading of it may be, beyond three round trips. */
const LAG = 100;
/** Working out the changes adds to that. Any longer than this, and the process was frozen meanwhile. */
const LONGEST_WORK = 1000;

/** Makes statements, reports outages, and keeps track of the database's clock. A statement that fails gives nothing. */
export class Link {
  /** How long the last statement took. */
  roundTrip = 0;
  readonly #connection: DatabaseConnection;
  readonly #owner: LinkOwner;
  #reading = { now: 0, at: 0 };
  /** `usual` is the shorter of two round trips in a row, since one in which the process was frozen says nothing. */
  #trips = { usual: 0, last: 0, endedAt: 0 };
  #count = 0;
  /** When each statement that has not ended was sent, by its place among those begun. */
  readonly #open = new Map<number, number>();
  readonly #listeners: ((notice: string) => void)[] = [];
  #hasWritten = false;
  #isClosed = false;
  #outage: { readonly since: number; reason: string; retryAt: number } | undefined;

  constructor(connection: DatabaseConnection, owner: LinkOwner) {
    this.#connection = connection;
    this.#owner = owner;
  }

  /** The database's clock in microseconds, as near as is known without running ahead of it. */
  get time(): number {
    const { now, at } = this.#reading;
    return Math.max(0, Math.floor(now + (this.#owner.clock.now() - at) * 999) - 2000);
  }

  /** A `quiet` statement is housekeeping, whose failure is nobody's concern. */
  read(keys: readonly string[], quiet = false): Steps<Result | undefined> {
    return this.#make(() => this.#connection.read(keys), quiet);
  }

  range(prefix: string, after: string, limit: number, quiet = false): Steps<Result | undefined> {
    return this.#make(() => this.#connection.range(prefix, after, limit), quiet);
  }

  /**
   * `time` is the reading of the database's clock that the changes were worked out with. A write that is held up for
   * long is not made, so that it cannot put a low token into a database that has been restored meanwhile.
   */
  *write(
    changes: DatabaseChange[],
    time: number,
    { notice = undefined as string | undefined, quiet = false } = {},
  ): Steps<Result | undefined> {
    changes.sort((a, b) => (a.key < b.key ? -1 : 1));
    const version = this.#owner.newId();
    const to = Math.min(this.time, time + LONGEST_WORK * 1000) + Math.ceil(LAG + 3 * this.#trips.usual) * 1000;
    const result = yield* this.#make(() => this.#connection.write({ changes, version, from: time, to, notice }), quiet);
    if (!result?.isWritten) return result;
    this.#hasWritten = true;
    return { version, ...result };
  }

  subscribe(listener: (notice: string) => void): void {
    if (this.#listeners.push(listener) > 1) return;
    this.#connection.subscribe?.((notice) => {
      for (const one of this.#listeners) one(notice);
    });
  }

  close(): void {
    if (!this.#isClosed) this.#connection.close();
    this.#isClosed = true;
  }

  *#make<Rows extends DatabaseRows>(
    statement: () => PromiseLike<Rows>,
    quiet: boolean,
  ): Steps<(Rows & Result) | undefined> {
    const { clock } = this.#owner;
    const sentAt = clock.now();
    for (const [place, at] of this.#open) if (sentAt - at > LONGEST_OPEN) this.#open.delete(place);
    if (this.#isClosed || this.#open.size >= MOST_OPEN || sentAt < (this.#outage?.retryAt ?? sentAt)) return undefined;
    const began = ++this.#count;
    const timeout = Math.max(LEAST_TIMEOUT, 3 * this.roundTrip);
    const outcome = yield* until<Rows | Error>((resume) => {
      let isOver = false;
      const finish = (value: Rows | Error): void => {
        if (isOver) return;
        isOver = true;
        clock.clearTimeout(timer);
        resume(value);
      };
      const pending = statement();
      const timer = clock.setTimeout(() => finish(new Error(`no answer for ${Math.round(timeout)} ms`)), timeout);
      this.#open.set(began, sentAt);
      pending.then(
        (rows) => {
          this.#open.delete(began);
          // A late answer still shows how long to wait next time.
          this.roundTrip = Math.min(clock.now() - sentAt, 2 * timeout);
          const { last, endedAt } = this.#trips;
          if (sentAt >= endedAt) {
            this.#trips = { usual: Math.min(last, this.roundTrip), last: this.roundTrip, endedAt: clock.now() };
          }
          finish(rows);
        },
        (error) => {
          this.#open.delete(began);
          finish(asError(error));
        },
      );
    });
    if (this.#isClosed) return undefined;
    if (outcome instanceof Error) return quiet ? undefined : this.#noteFailure(outcome);
    this.#reading = { now: outcome.now, at: clock.now() };
    const result = { began, ended: ++this.#count, ...outcome };
    if (this.#outage) {
      this.#outage = undefined;
      this.#owner.up();
    }
    return result;
  }

  #noteFailure(error: Error): undefined {
    // Once the settings have been seen to work, even a refusal may pass, as while a password is being changed.
    if (error instanceof StorageError && !this.#hasWritten) return void this.#owner.fail(error);
    const now = this.#owner.clock.now();
    const { since = now, reason } = this.#outage ?? {};
    this.#outage = { since, reason: error.message, retryAt: now + Math.min(LONGEST_PAUSE, 10 + (now - since) / 2) };
    if (reason !== error.message) this.#owner.down(error.message);
  }
}

import { inBackground, type Space, StorageError } from '@xstate-elect/communicate';
import { restoreRow } from '../rows';
import { readerOf } from './apply';
import type { Seen } from './knowledge';
import type { Result } from './link';
import { MAIL_PAGE, removalOf } from './mail';
import { HEAD, MAIL, postedAt, rowName, SWEEP } from './names';
import { PAGE } from './ranges';
import { encode, looksAbandoned, type Stored } from './records';
import { type Steps, until } from './steps';
import type { Shared } from './writer';

const QUIET = { quiet: true };

/** Deletes the rows of keys that have been idle for a while. Whichever processor first finds a sweep due makes it. */
export class Sweeper {
  readonly #shared: Shared;
  readonly #forgetAfter: number;
  #timer: unknown;
  #isStopped = false;

  constructor(shared: Shared, forgetAfter: number) {
    this.#shared = shared;
    this.#forgetAfter = forgetAfter;
  }

  *keepSweeping(): Steps {
    const { random } = this.#shared.runtime;
    // Soon after the start, for the sake of apps whose processes are all short-lived.
    for (let share = 1 / 30; !this.#isStopped; share = 1) {
      yield* this.#sleep(share * this.#forgetAfter * (0.5 + random() / 2));
      if (yield* this.#takeTurn()) yield* this.#sweep();
    }
  }

  stop(): void {
    this.#isStopped = true;
    this.#shared.runtime.clock.clearTimeout(this.#timer);
  }

  #sleep(delay: number): Steps {
    return until((resume) => {
      if (this.#isStopped) return;
      this.#timer = inBackground(this.#shared.runtime.clock.setTimeout(resume, delay));
    });
  }

  *#takeTurn(): Steps<boolean> {
    const { link, knowledge } = this.#shared;
    const result = yield* link.read([HEAD, SWEEP], true);
    const row = result?.rows.find(({ key }) => key === SWEEP);
    if (!result || !knowledge.learn(result, [])) return false;
    const wall = Math.floor(result.now / 1000);
    if (Math.abs(wall - Number(row?.value)) < this.#forgetAfter / 2) return false;
    const change = { key: SWEEP, expected: row?.version ?? null, value: encode(wall) };
    return !!(yield* link.write([change], link.time, QUIET))?.version;
  }

  *#sweep(): Steps {
    const { link, knowledge, runtime } = this.#shared;
    const suspects: Stored[] = [];
    yield* this.#dropOldMail();
    for (const [name, { ageing }] of runtime.spaces) {
      for (let after = ageing && ''; after !== undefined; ) {
        const page: Result | undefined = yield* link.range(`${name}/`, after, PAGE, true);
        const rows = page ? knowledge.learnRange(page) : [];
        yield* this.#forget(rows);
        const stale = rows.flatMap(({ stored }) => (stored && looksAbandoned(stored, link.time / 1000) ? stored : []));
        suspects.push(...stale.slice(0, PAGE - suspects.length));
        after = page?.rows[PAGE - 1]?.key;
      }
    }
    if (suspects.length === 0) return;
    // A grant is over only once this processor has seen it unchanged for a whole lease.
    yield* this.#sleep(Math.min(this.#forgetAfter, Math.max(...suspects.map(({ promise }) => promise?.lease ?? 0))));
    yield* this.#forget(suspects.map(({ space, key }) => knowledge.get(rowName(space, key))));
  }

  /** Letters to a processor that has gone. */
  *#dropOldMail(): Steps {
    const { link } = this.#shared;
    for (let after: string | undefined = ''; after !== undefined; ) {
      const page: Result | undefined = yield* link.range(MAIL, after, MAIL_PAGE, true);
      const old = page?.rows.filter(({ key }) => Math.abs(link.time - postedAt(key)) > this.#forgetAfter * 1000) ?? [];
      if (old.length > 0) yield* link.write(old.map(removalOf), link.time, QUIET);
      after = page?.rows[MAIL_PAGE - 1]?.key;
    }
  }

  /** What the floor must have reached before the row goes. Undefined if it must stay. */
  #floorFor(seen: Seen): number | undefined {
    const { stored } = seen;
    const reader = readerOf([seen], this.#shared.moment());
    const space = stored && (this.#shared.runtime.spaces.get(stored.space) as Space | undefined);
    if (!stored || !space?.ageing || Math.abs(reader.wall - stored.at) < this.#forgetAfter) return undefined;
    try {
      const state = space.ageing.expire(restoreRow(space, stored, reader), { mono: reader.now, wall: reader.wall });
      return space.ageing.isIdle(state) ? space.ageing.floorFor(state) : undefined;
    } catch (error) {
      // A damaged row is left for a person to look at.
      if (error instanceof StorageError) return undefined;
      throw error;
    }
  }

  /** The floor is raised in the same atomic step. Rows that have changed meanwhile are left for the next sweep. */
  *#forget(rows: readonly Seen[]): Steps {
    const { link, knowledge } = this.#shared;
    let idle = rows.flatMap((seen) => {
      const floor = this.#floorFor(seen);
      const { version, stored } = seen;
      return stored && floor !== undefined
        ? { key: rowName(stored.space, stored.key), expected: version, value: null, floor }
        : [];
    });
    for (let attempt = 0; attempt < 3 && idle.length > 0 && knowledge.head; attempt++) {
      const { version, format, cluster, protocol, floor } = knowledge.head;
      const needed = Math.max(...idle.map((row) => row.floor));
      // Each new floor costs every processor a round trip, so it goes high enough for the other pages too.
      const raised = Math.max(needed, link.time - this.#forgetAfter * 1000);
      const value = needed > floor ? encode({ format, cluster, protocol, floor: Math.floor(raised) }) : undefined;
      const changes = idle.map(({ key, expected, value }) => ({ key, expected, value }));
      const written = yield* link.write([{ key: HEAD, expected: version, value }, ...changes], link.time, QUIET);
      const result = written?.version ? yield* link.read([HEAD], true) : written;
      if (!result || !knowledge.learn(result, []) || written?.version) return;
      const versions = new Map(result.rows.map((row) => [row.key, row.version]));
      idle = idle.filter(({ key, expected }) => versions.get(key) === expected);
    }
  }
}

import type { Space } from '@xstate-elect/communicate';
import type { Runtime } from '@xstate-elect/processor';
import type { DatabaseChange } from '../adapter';
import { type Applied, apply, applyToMany, type Moment, type Task } from './apply';
import type { Knowledge, Seen } from './knowledge';
import type { Link, Result } from './link';
import { groupOf, HEAD, rowName, tagOf } from './names';
import { encode, FORMAT } from './records';
import type { Steps } from './steps';

/** The parts of a session that all its other parts use. */
export interface Shared {
  readonly runtime: Runtime;
  readonly link: Link;
  readonly knowledge: Knowledge;
  moment(): Moment;
  run(steps: Steps): void;
  /** Runs `task` once all that is ready in this turn of the event loop has been queued. */
  defer(task: () => void): void;
}

/** The tasks of one row, which are applied together. */
interface Job {
  readonly name: string;
  readonly tasks: readonly Task[];
  seen: Seen;
  /** The further rows of its tasks, by name, if they have any. */
  readonly further: Map<string, Seen> | undefined;
  /** Whether all its rows have been read since its requests were made. */
  isFresh: boolean;
}

const namesOf = ({ name, further }: Job): string[] => [name, ...(further?.keys() ?? [])];

/** More would only take the connections of a pool that the app uses too. */
const MOST_ROUNDS = 2;
const MOST_ROWS = 2000;
/** A request that has lost this many races in a row is dropped, and its call asks again after a pause. */
const MOST_ATTEMPTS = 8;
const LONGEST_NOTICE = 4000;

/** Applies tasks to their rows, in order for each row. All that are ready share a statement. */
export class Writer {
  /** Called whenever it has nothing left to do. */
  onIdle: (() => void) | undefined;
  readonly #shared: Shared;
  readonly #queued = new Map<string, Task[]>();
  readonly #busy = new Set<string>();
  #rounds = 0;
  #isDue = false;

  constructor(shared: Shared) {
    this.#shared = shared;
  }

  add(task: Task): void {
    const name = rowName(task.space, task.key);
    const tasks = this.#queued.get(name);
    if (tasks) tasks.push(task);
    else this.#queued.set(name, [task]);
    this.flushSoon();
  }

  flushSoon(): void {
    if (this.#isDue) return;
    this.#isDue = true;
    this.#shared.defer(() => this.#flush());
  }

  /** Reads the head, and founds a cluster if there is none. Returns whether that worked. */
  *readHead(): Steps<boolean> {
    const { link, knowledge, runtime } = this.#shared;
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      const result = yield* link.read([HEAD]);
      if (!result) return false;
      knowledge.learn(result, []);
      if (knowledge.head) return true;
      const value = encode({ format: FORMAT, cluster: runtime.newId(), protocol: runtime.protocol, floor: 0 });
      yield* link.write([{ key: HEAD, expected: null, value }], link.time);
    }
    return false;
  }

  #flush(): void {
    this.#isDue = false;
    if (this.#rounds >= MOST_ROUNDS) return;
    const jobs: Job[] = [];
    let rows = 0;
    for (const [name, all] of this.#queued) {
      if (this.#busy.has(name)) continue;
      this.#queued.delete(name);
      const tasks = all.filter((task) => !task.isAbandoned?.() || task.finish());
      if (tasks.length === 0) continue;
      this.#busy.add(name);
      const job = this.#jobOf(name, tasks);
      jobs.push(job);
      rows += 1 + (job.further?.size ?? 0);
      if (rows >= MOST_ROWS) break;
    }
    if (jobs.length > 0) this.#begin(this.#attempt(jobs, 0));
    else if (this.#rounds === 0) this.onIdle?.();
  }

  #jobOf(name: string, tasks: readonly Task[]): Job {
    const { knowledge } = this.#shared;
    const names = tasks[0]?.keys && tasks.flatMap(({ space, keys = [] }) => keys.map((key) => rowName(space, key)));
    const further = names && new Map(names.map((other) => [other, knowledge.get(other)]));
    return { name, tasks, seen: knowledge.get(name), further, isFresh: false };
  }

  #begin(steps: Steps): void {
    const writer = this;
    this.#rounds++;
    this.#shared.run(
      (function* () {
        yield* steps;
        writer.#rounds--;
        writer.flushSoon();
      })(),
    );
  }

  /**
   * Guesses that each row is as it was last seen. A write checks that guess. A row that is left as it is has no such
   * check, so an answer that shows it is given only if it is fresh: read after the request was made.
   */
  *#attempt(jobs: readonly Job[], attempts: number): Steps {
    const { knowledge, runtime } = this.#shared;
    const { head } = knowledge;
    if (!head || attempts >= MOST_ATTEMPTS) return this.#drop(jobs);
    const moment = this.#shared.moment();
    const writes: [Job, Applied][] = [];
    const reads: Job[] = [];
    const answered: [Job, Applied][] = [];
    for (const job of jobs) {
      const { tasks, seen, further, isFresh } = job;
      const space = runtime.spaces.get(tasks[0]?.space ?? '') as Space;
      const applied = further ? applyToMany(space, tasks, seen, further, moment) : apply(space, tasks, seen, moment);
      const changesAll = applied.further?.size === further?.size;
      if (applied.stored !== seen.stored && (isFresh || changesAll)) writes.push([job, applied]);
      else if (isFresh) answered.push([job, applied]);
      else reads.push(job);
    }
    if (writes.length > 0) this.#begin(this.#write(writes, head.version, moment.time, attempts));
    for (const [job, applied] of answered) this.#finish(job, applied);
    if (reads.length === 0) return;
    const names = reads.flatMap(namesOf);
    yield* this.#goOn(reads, yield* this.#shared.link.read([HEAD, ...names]), names, attempts);
  }

  *#write(writes: readonly [Job, Applied][], head: string, time: number, attempts: number): Steps {
    const { link, knowledge } = this.#shared;
    const rows = writes.flatMap(([{ name, seen, further }, applied]) => [
      { name, seen, stored: applied.stored },
      ...[...(applied.further ?? [])].map(([name, stored]) => ({ name, seen: further?.get(name) as Seen, stored })),
    ]);
    // A row that one task made and the next removed was never there.
    const changed = rows.filter(({ seen, stored }) => stored || seen.version !== null);
    const changes: DatabaseChange[] = changed.map(({ name, seen, stored }) => ({
      key: name,
      expected: seen.version,
      value: stored ? encode(stored) : null,
    }));
    const result = yield* link.write([{ key: HEAD, expected: head }, ...changes], time, { notice: noticeOf(writes) });
    if (!result?.version) {
      const jobs = writes.map(([job]) => job);
      return yield* this.#goOn(
        jobs,
        result,
        changes.map(({ key }) => key),
        attempts,
      );
    }
    for (const [place, { name, stored }] of changed.entries()) {
      knowledge.noteWritten(name, stored, result, changes[place]?.value?.length ?? 0);
    }
    for (const [job, applied] of writes) this.#finish(job, applied);
  }

  /**
   * Goes on with a statement's view of the rows of these names. Rows that nobody else is writing go on apart, so that a
   * renewal never loses a race for another's key.
   */
  *#goOn(jobs: readonly Job[], result: Result | undefined, names: readonly string[], attempts: number): Steps {
    const found = result && this.#shared.knowledge.learn(result, names);
    if (!found) return this.#drop(jobs);
    const fresh = new Map(names.map((name, place) => [name, found[place] as Seen]));
    const [quiet, changed]: [Job[], Job[]] = [[], []];
    for (const job of jobs) {
      const seen = fresh.get(job.name) as Seen;
      (seen.version === job.seen.version ? quiet : changed).push(job);
      job.seen = seen;
      job.isFresh = namesOf(job).every((name) => fresh.has(name));
      for (const [name, old] of job.further ?? []) job.further?.set(name, fresh.get(name) ?? old);
    }
    yield* this.#attempt(quiet, attempts + 1);
    yield* this.#attempt(changed, attempts + 1);
  }

  #finish({ name, tasks }: Job, applied?: Applied): void {
    this.#busy.delete(name);
    for (const [place, task] of tasks.entries()) task.finish(applied?.outcomes[place]);
  }

  #drop(jobs: readonly Job[]): void {
    for (const job of jobs) this.#finish(job);
  }
}

/** An empty notice stands for all tags. */
export function noticeFor(tags: readonly string[]): string | undefined {
  const notice = [...new Set(tags)].join(' ');
  return notice.length > LONGEST_NOTICE ? '' : notice || undefined;
}

/** Names the groups that have news. */
const noticeOf = (writes: readonly [Job, Applied][]): string | undefined =>
  noticeFor(
    writes.flatMap(([, { stored, outcomes }]) =>
      stored && outcomes.some(({ news }) => news) ? tagOf(groupOf(stored.space, stored.key)) : [],
    ),
  );

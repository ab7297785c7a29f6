import type { Runtime } from '@xstate-elect/processor';
import type { DatabaseChange } from '../adapter';
import { type Applied, apply, type Moment, type Task } from './apply';
import type { Knowledge, Seen } from './knowledge';
import type { Link } from './link';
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
}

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
    for (const [name, all] of this.#queued) {
      if (this.#busy.has(name)) continue;
      this.#queued.delete(name);
      const tasks = all.filter((task) => !task.isAbandoned?.() || task.finish());
      if (tasks.length === 0) continue;
      this.#busy.add(name);
      if (jobs.push({ name, tasks, seen: this.#shared.knowledge.get(name) }) === MOST_ROWS) break;
    }
    if (jobs.length > 0) this.#begin(this.#attempt(jobs, false, 0));
    else if (this.#rounds === 0) this.onIdle?.();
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
   * Guesses that each row is as it was last seen. A write checks that guess. An answer that changes nothing has no such
   * check, so it is given only on rows that are fresh: read after the request was made.
   */
  *#attempt(jobs: readonly Job[], areFresh: boolean, attempts: number): Steps {
    const { knowledge, runtime } = this.#shared;
    const { head } = knowledge;
    if (!head || attempts >= MOST_ATTEMPTS) return this.#drop(jobs);
    const moment = this.#shared.moment();
    const writes: [Job, Applied][] = [];
    const reads: Job[] = [];
    const answered: [Job, Applied][] = [];
    for (const job of jobs) {
      const space = runtime.spaces.get(job.tasks[0]?.space ?? '');
      const applied = apply(space as NonNullable<typeof space>, job.tasks, job.seen, moment);
      if (applied.stored !== job.seen.stored) writes.push([job, applied]);
      else if (areFresh) answered.push([job, applied]);
      else reads.push(job);
    }
    if (writes.length > 0) this.#begin(this.#write(writes, head.version, moment.time, attempts));
    for (const [job, applied] of answered) this.#finish(job, applied);
    if (reads.length === 0) return;
    const result = yield* this.#shared.link.read([HEAD, ...reads.map(({ name }) => name)]);
    yield* this.#goOn(
      reads,
      result &&
        knowledge.learn(
          result,
          reads.map(({ name }) => name),
        ),
      attempts,
    );
  }

  *#write(writes: readonly [Job, Applied][], head: string, time: number, attempts: number): Steps {
    const { link, knowledge } = this.#shared;
    const jobs = writes.map(([job]) => job);
    const changes: DatabaseChange[] = writes.map(([{ name, seen }, { stored }]) => ({
      key: name,
      expected: seen.version,
      value: stored && encode(stored),
    }));
    const result = yield* link.write([{ key: HEAD, expected: head }, ...changes], time, { notice: noticeOf(writes) });
    if (!result?.version)
      return yield* this.#goOn(
        jobs,
        result &&
          knowledge.learn(
            result,
            jobs.map(({ name }) => name),
          ),
        attempts,
      );
    for (const [{ name }, { stored }] of writes) knowledge.noteWritten(name, stored, result);
    for (const [job, applied] of writes) this.#finish(job, applied);
  }

  /** Rows that nobody else is writing go on apart, so that a renewal never loses a race for another's key. */
  *#goOn(jobs: readonly Job[], fresh: readonly Seen[] | undefined, attempts: number): Steps {
    if (!fresh) return this.#drop(jobs);
    const [quiet, changed]: [Job[], Job[]] = [[], []];
    for (const [place, job] of jobs.entries()) {
      const seen = fresh[place] as Seen;
      (seen.version === job.seen.version ? quiet : changed).push(job);
      job.seen = seen;
    }
    yield* this.#attempt(quiet, true, attempts + 1);
    yield* this.#attempt(changed, true, attempts + 1);
  }

  #finish({ name, tasks }: Job, applied?: Applied): void {
    this.#busy.delete(name);
    for (const [place, task] of tasks.entries()) task.finish(applied?.outcomes[place]);
  }

  #drop(jobs: readonly Job[]): void {
    for (const job of jobs) this.#finish(job);
  }
}

/** The tags of the groups that have news. An empty notice stands for all. */
function noticeOf(writes: readonly [Job, Applied][]): string | undefined {
  const tags = writes.flatMap(([, { stored, outcomes }]) =>
    stored && outcomes.some(({ news }) => news) ? tagOf(groupOf(stored.space, stored.key)) : [],
  );
  const notice = [...new Set(tags)].join(' ');
  return notice.length > LONGEST_NOTICE ? '' : notice || undefined;
}

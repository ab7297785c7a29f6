import type { Seen } from './knowledge';
import type { Result } from './link';
import { type Steps, until } from './steps';
import type { Shared } from './writer';

export const PAGE = 1000;

/** Reads all the rows of a pool or a space. Those who ask for the same ones in one turn share the statements. */
export class Ranges {
  readonly #shared: Shared;
  readonly #asked = new Map<string, ((rows: Seen[] | undefined) => void)[]>();

  constructor(shared: Shared) {
    this.#shared = shared;
  }

  read(prefix: string): Steps<Seen[] | undefined> {
    return until((resume) => {
      const others = this.#asked.get(prefix);
      if (others) return void others.push(resume);
      this.#asked.set(prefix, [resume]);
      this.#shared.defer(() => this.#shared.run(this.#readAll(prefix)));
    });
  }

  *#readAll(prefix: string): Steps {
    const { link, knowledge } = this.#shared;
    const askers = this.#asked.get(prefix) ?? [];
    this.#asked.delete(prefix);
    let rows: Seen[] | undefined = [];
    for (let after: string | undefined = ''; rows && after !== undefined; ) {
      const page: Result | undefined = yield* link.range(prefix, after, PAGE);
      rows = page && rows.concat(knowledge.learnRange(page));
      after = page?.rows[PAGE - 1]?.key;
    }
    for (const resume of askers) resume(rows);
  }
}

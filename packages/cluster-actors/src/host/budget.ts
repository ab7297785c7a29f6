import { BATCH_LENGTH, type Found, MOST_CHECKPOINTS } from '@xstate-elect/checkpoint';

/** Well below what a transport lets pile up on one connection. */
const MOST_UNDER_WAY = 2 ** 21;

/** Bounds the characters that all the shards of one processor are reading and writing at once. They take turns. */
export class Budget {
  #underWay = 0;
  readonly #waiting = new Set<() => void>();

  get hasRoom(): boolean {
    return this.#underWay < MOST_UNDER_WAY;
  }

  whenThereIsRoom(wake: () => void): void {
    this.#waiting.add(wake);
  }

  /** Returns the function that gives it back. */
  spend(length: number): () => void {
    let owed = length;
    this.#underWay += length;
    return () => {
      this.#underWay -= owed;
      owed = 0;
      for (const wake of [...this.#waiting]) if (this.hasRoom && this.#waiting.delete(wake)) wake();
    };
  }
}

/** How long the checkpoints of one kind have lately been, since a read must be paid for before its answer is known. */
export class ReadEstimate {
  #longest = BATCH_LENGTH / 2;

  /** An answer has no more than about half of these, and a database fetches them all. */
  get mostNames(): number {
    return Math.min(MOST_CHECKPOINTS, Math.ceil((2 * BATCH_LENGTH) / this.#longest));
  }

  lengthOf(names: number): number {
    return Math.min(BATCH_LENGTH, Math.ceil(names * this.#longest));
  }

  note({ found }: Found): void {
    this.#longest = Math.max(1, this.#longest / 2, ...found.map((checkpoint) => checkpoint?.value.length ?? 0));
  }
}

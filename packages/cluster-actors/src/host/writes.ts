import { BATCH_LENGTH, MOST_CHECKPOINTS, type WriteRequest } from '@xstate-elect/checkpoint';

/** What has a checkpoint of its own: an actor, or a page of the index. */
export interface Entry {
  readonly name: string;
  /** Its value as it stands, and what to do once that is stored. */
  take(): { value: string; onStored?(): void };
}

export interface Purge {
  readonly names: string[];
  readonly horizon: number;
  onStored(): void;
}

/** What a shard has yet to store, and who waits for that. One write is under way at a time, and takes all that is ready. */
export class Writes {
  readonly #token: number;
  #sequence = 0;
  /** Orders changes and waiters. */
  #count = 0;
  /** Each with the count at its first change since it was last taken. */
  readonly #pages = new Map<Entry, number>();
  readonly #actors = new Map<Entry, number>();
  readonly #waiters: { readonly count: number; readonly callback: () => void }[] = [];
  #underWay: { readonly covers: number; readonly callbacks: ((() => void) | undefined)[] } | undefined;

  constructor(token: number) {
    this.#token = token;
  }

  get isUnderWay(): boolean {
    return this.#underWay !== undefined;
  }

  get hasWork(): boolean {
    return this.#pages.size + this.#actors.size + this.#waiters.length > 0;
  }

  addPage(page: Entry): void {
    if (!this.#pages.has(page)) this.#pages.set(page, ++this.#count);
  }

  addActor(actor: Entry): void {
    if (!this.#actors.has(actor)) this.#actors.set(actor, ++this.#count);
  }

  /** Calls back once all changes so far are stored, by a write that begins after now and so shows that no later leader has. */
  whenStored(callback: () => void): void {
    this.#waiters.push({ count: ++this.#count, callback });
  }

  /** A write that is no part of the order, of values that are stored already. */
  repeat(values: WriteRequest['values']): WriteRequest {
    return { op: 'write', token: this.#token, sequence: ++this.#sequence, values };
  }

  /** Pages go first, so that no replica holds a timer that its index lacks. */
  begin(purge: Purge | undefined): WriteRequest {
    const values: WriteRequest['values'] = [];
    const callbacks = [purge?.onStored];
    let length = 0;
    let covers = this.#count;
    for (const entries of [this.#pages, this.#actors]) {
      for (const [entry, count] of entries) {
        if (length > BATCH_LENGTH || values.length === MOST_CHECKPOINTS) {
          covers = Math.min(covers, count - 1);
          break;
        }
        const { value, onStored } = entry.take();
        entries.delete(entry);
        values.push([entry.name, value]);
        callbacks.push(onStored);
        length += value.length;
      }
    }
    this.#underWay = { covers, callbacks };
    return { ...this.repeat(values), purge: purge && { names: purge.names, horizon: purge.horizon } };
  }

  finish(): void {
    const { covers = 0, callbacks = [] } = this.#underWay ?? {};
    const left = this.#waiters.findIndex(({ count }) => count > covers);
    const waiters = this.#waiters.splice(0, left < 0 ? this.#waiters.length : left);
    this.#underWay = undefined;
    for (const callback of callbacks) callback?.();
    for (const { callback } of waiters) callback();
  }
}

import { CHECKPOINT, checkpointSpace } from '@xstate-elect/checkpoint';
import { LETTERS, RELAY, type Space } from '@xstate-elect/communicate';
import type { Runtime } from '@xstate-elect/processor';
import { Budget } from './host/budget';
import { type Answer, gistOf, isLetter, type Letter, lengthOf, type Parcel, type Update } from './letters';
import { Outbox } from './outbox';

/** After a letter was lost, every replica relays for this long. By then a call has shown which of them is up. */
const CAUTION = 5000;

/** Copies of this package in one process share a processor's post. */
const POST = Symbol.for('xstate-elect.post.1');

/** Carries the letters of one processor's senders and shards. */
export class Post {
  readonly budget = new Budget();
  readonly #runtime: Runtime;
  readonly #outbox: Outbox;
  /** By the names of shards and of senders, which never look alike. */
  readonly #recipients = new Map<string, (letter: never) => void>();
  readonly #held: Letter[] = [];
  readonly #afterwards = new Set<() => void>();
  #depth = 0;
  #cautiousUntil = Number.NEGATIVE_INFINITY;
  #stopListening: (() => void) | undefined;

  static of(runtime: Runtime): Post {
    const owner = runtime as Runtime & { [POST]?: Post };
    owner[POST] ??= new Post(runtime);
    return owner[POST];
  }

  private constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#outbox = new Outbox(runtime.clock);
    // A tab learns these registers only now, so that a page without cluster actors does not bundle them.
    (runtime.spaces as Map<string, Space>).set(CHECKPOINT, checkpointSpace);
  }

  /** Returns the function that closes the address again. */
  open(address: string, receive: ((letter: Parcel) => void) | ((letter: Answer | Update) => void)): () => void {
    this.#recipients.set(address, receive);
    this.#stopListening ??= this.#runtime.news.listen(LETTERS, ({ body }) => isLetter(body) && this.#take(body));
    return () => {
      if (this.#recipients.get(address) === receive) this.#recipients.delete(address);
      if (this.#recipients.size > 0) return;
      this.#stopListening?.();
      this.#stopListening = undefined;
    };
  }

  send(to: string, letter: Letter): void {
    const { id, replicas, calls, clock } = this.#runtime;
    if (to === id) {
      this.#take(letter);
      return;
    }
    if (letter.type === 'parcel' && letter.isResent) this.#beCautious();
    const via = [to, id].find((one) => replicas.has(one)) ?? calls.quickest;
    const isCautious = via === undefined || clock.now() < this.#cautiousUntil;
    const question = { space: RELAY, key: to, body: letter };
    this.#outbox.add(gistOf(letter), lengthOf(letter), () => calls.tell(question, isCautious ? replicas.ids : [via]));
  }

  /** Holds letters back while `task` runs, so that no event reaches a machine in the middle of a step. */
  during(task: () => void): void {
    this.#depth++;
    try {
      task();
      while (this.#depth === 1 && this.#held.length + this.#afterwards.size > 0) {
        if (this.#held.length > 0) for (const letter of this.#held.splice(0)) this.#hand(letter);
        else for (const then of [...this.#afterwards]) if (this.#afterwards.delete(then)) then();
      }
    } finally {
      this.#depth--;
    }
  }

  /** For use `during` a task. It runs `then` once that, and all the letters that it sets off here, are dealt with. */
  afterwards(then: () => void): void {
    this.#afterwards.add(then);
  }

  #take(letter: Letter): void {
    this.during(() => this.#held.push(letter));
  }

  #hand(letter: Letter): void {
    const isParcel = letter.type === 'parcel';
    if (isParcel && letter.isResent && letter.from !== this.#runtime.id) this.#beCautious();
    this.#recipients.get(isParcel ? letter.shard : letter.sender)?.(letter as never);
  }

  #beCautious(): void {
    this.#cautiousUntil = this.#runtime.clock.now() + CAUTION;
  }
}

import { type Caller, LETTERS, type News, type Question } from '@xstate-elect/communicate';

/** Of each generation. A processor that expects letters also renews a lease or follows one, so it is soon heard again. */
const MOST_HEARD = 20_000;

/** Passes letters on. A transport may be asked to send only to a guest that it has heard from. */
export class Relay {
  readonly #caller: Caller;
  readonly #send: (to: readonly string[], news: News) => void;
  #young = new Set<string>();
  #old = new Set<string>();

  constructor(caller: Caller, send: (to: readonly string[], news: News) => void) {
    this.#caller = caller;
    this.#send = send;
  }

  /** All that have lately asked this replica anything. */
  get heard(): string[] {
    return [...new Set([...this.#young, ...this.#old])];
  }

  noteHeard(id: string): void {
    if (this.#young.add(id).size >= MOST_HEARD) [this.#old, this.#young] = [this.#young, new Set()];
  }

  pass(cluster: string, { key: to, body }: Question): void {
    const isKnown = this.#caller.replicas.has(to) || this.#young.has(to) || this.#old.has(to);
    if (isKnown) this.#send([to], { type: 'news', cluster, topic: LETTERS, rank: 0, body });
  }
}

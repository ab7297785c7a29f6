import type { Missing, Peer } from '@xstate-elect/communicate';
import * as v from 'valibot';
import type { Notify } from '../define';
import { randomHex } from '../helpers';
import { TRANSPORT_LIMITS } from '../limits';
import { CONNECTION_LOST } from './connection';

/** How long others have to answer, once the server has the question. */
const ANSWER_TIME = 250;

const answerSchema = v.pipe(v.string(), v.parseJson(), v.tuple([v.string(), v.string()]));

/** What a search needs of a connection that is subscribed. */
export interface Line {
  /** Returns whether it was sent. */
  broadcast(search: string): boolean;
  flush(): Promise<void>;
}

interface Search {
  readonly name: string;
  readonly peers: Map<string, Peer>;
  readonly timers: ReturnType<typeof setTimeout>[];
}

/** Asks everyone under the prefix who may vote. NATS cannot tell who stays silent, so only NATS itself can be missing. */
export class NatsFinder {
  readonly #own: readonly Peer[];
  readonly #notify: Notify;
  #line: Line | undefined;
  #search: Search | undefined;

  /** `own` holds this processor, unless it is a guest. */
  constructor(own: readonly Peer[], notify: Notify) {
    this.#own = own;
    this.#notify = notify;
  }

  /** A search that is under way answers for this one too. One that comes before the connection waits for it. */
  find(): void {
    if (this.#search) return;
    const timer = setTimeout(() => this.noteFailure('NATS does not answer'), TRANSPORT_LIMITS.findTime);
    this.#search = { name: randomHex(8), peers: new Map(this.#own.map((peer) => [peer.id, peer])), timers: [timer] };
    void this.#ask();
  }

  attach(line: Line): void {
    this.#line = line;
    void this.#ask();
  }

  hear(id: string, text: string): void {
    const answer = v.safeParse(answerSchema, text);
    const search = this.#search;
    if (!answer.success || answer.output[0] !== search?.name) return;
    search.peers.set(id, { id, address: answer.output[1] });
  }

  readonly noteFailure = (reason: string, isRefusal = false): void => {
    this.#finish([], [{ address: 'NATS', reason, ...(isRefusal && { isRefusal }) }]);
  };

  stop(): void {
    for (const timer of this.#search?.timers ?? []) clearTimeout(timer);
    this.#search = undefined;
  }

  async #ask(): Promise<void> {
    const [line, search] = [this.#line, this.#search];
    if (!line || !search) return;
    if (!line.broadcast(search.name)) return this.noteFailure(CONNECTION_LOST);
    try {
      const began = performance.now();
      await line.flush();
      if (this.#search !== search) return;
      // The others may be as far from the server as we are.
      await new Promise((wake) => search.timers.push(setTimeout(wake, ANSWER_TIME + performance.now() - began)));
      // Silence means something only if the connection still works, and all that it brought has been read.
      await line.flush();
      if (this.#search === search) this.#finish([...search.peers.values()], []);
    } catch {
      if (this.#search === search) this.noteFailure(CONNECTION_LOST);
    }
  }

  #finish(peers: readonly Peer[], missing: readonly Missing[]): void {
    if (!this.#search) return;
    this.stop();
    this.#notify({ type: 'found', peers, missing });
  }
}

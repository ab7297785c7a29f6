import { type AnswerEvent, type Call, type Caller, ReplicaList } from '@xstate-elect/communicate';
import type { ChangesPage, Cursor } from '../membership';

/** The pulls from one peer, one at a time. */
export class Stream {
  /** How far the registers have been merged. Undefined until the peer has answered. */
  cursor: Cursor | undefined;
  /** The answer that showed that the peer has nothing more. */
  end: AnswerEvent | undefined;
  readonly #caller: Caller;
  readonly #among: ReplicaList;
  #call: Call | undefined;
  #timer: unknown;
  #turn = 0;

  constructor(caller: Caller, peer: string) {
    this.#caller = caller;
    this.#among = new ReplicaList([peer]);
  }

  /** Asks until the peer sends a page. */
  pull(isAhead: boolean, take: (answer: AnswerEvent, page: ChangesPage) => void): void {
    this.stop();
    this.#call = this.#caller.calls.open(
      { space: 'cluster', key: '', body: { op: 'pull', isAhead, cursor: this.cursor } },
      (event) => {
        if (event.type === 'silence') this.#call?.repeat([]);
        if (event.type !== 'answer' || event.verdict !== 'ok') return;
        this.stop();
        take(event, event.body as ChangesPage);
      },
      { among: this.#among, pace: 250 },
    );
  }

  /** Returns a function that runs `next` after the pause, unless the stream has been stopped or used since now. */
  later(pause: number, next: () => void): () => void {
    const turn = this.#turn;
    return () => {
      if (turn !== this.#turn) return;
      if (pause === 0) next();
      else this.#timer = this.#caller.clock.setTimeout(next, pause);
    };
  }

  stop(): void {
    this.#turn++;
    this.#call?.close();
    if (this.#timer !== undefined) this.#caller.clock.clearTimeout(this.#timer);
    this.#call = this.#timer = undefined;
  }
}

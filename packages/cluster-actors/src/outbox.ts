import type { Clock } from '@xstate-elect/communicate';

/** A transport cuts a connection that has too much unread, and with it the renewals of every lease. */
const BURST = 2 ** 22;
const CHARACTERS_A_MS = 20_000;
const MOST_WAITING = 2 ** 27;

/** Spreads long letters out in time, in order. Short ones hardly ever wait. */
export class Outbox {
  readonly #clock: Clock;
  /** By what they say. */
  readonly #waiting = new Map<unknown, [length: number, send: () => void]>();
  #waitingLength = 0;
  /** When all that has been sent will have been paid for. */
  #freeAt = Number.NEGATIVE_INFINITY;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** A letter is dropped if one with its `gist` is still waiting, or past the limit. Any may be lost. */
  add(gist: unknown, length: number, send: () => void): void {
    if (this.#waiting.has(gist) || this.#waitingLength > MOST_WAITING) return;
    this.#waitingLength += length;
    if (this.#waiting.set(gist, [length, send]).size === 1) this.#flush();
  }

  #flush(): void {
    for (const [gist, [length, send]] of this.#waiting) {
      const now = this.#clock.now();
      const pause = this.#freeAt - BURST / CHARACTERS_A_MS - now;
      if (pause > 0) {
        this.#clock.setTimeout(() => this.#flush(), Math.ceil(pause));
        return;
      }
      this.#freeAt = Math.max(now, this.#freeAt) + length / CHARACTERS_A_MS;
      this.#waitingLength -= length;
      send();
      this.#waiting.delete(gist);
    }
  }
}

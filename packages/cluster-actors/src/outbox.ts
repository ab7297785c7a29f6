import type { Clock } from '@xstate-elect/communicate';

/** A transport cuts a connection that has too much unread, and with it the renewals of every lease. */
const BURST = 2 ** 22;
const CHARACTERS_A_MS = 20_000;
const MOST_WAITING = 2 ** 27;

/** Spreads long letters out in time, in order. Short ones hardly ever wait. */
export class Outbox {
  readonly #clock: Clock;
  readonly #waiting: [length: number, send: () => void][] = [];
  #waitingLength = 0;
  /** When all that has been sent will have been paid for. */
  #freeAt = Number.NEGATIVE_INFINITY;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Past its limit the letter is lost, as any may be. */
  add(length: number, send: () => void): void {
    if (this.#waitingLength > MOST_WAITING) return;
    this.#waitingLength += length;
    if (this.#waiting.push([length, send]) === 1) this.#flush();
  }

  #flush(): void {
    for (let next = this.#waiting[0]; next; next = this.#waiting[0]) {
      const now = this.#clock.now();
      const pause = this.#freeAt - BURST / CHARACTERS_A_MS - now;
      if (pause > 0) {
        this.#clock.setTimeout(() => this.#flush(), Math.ceil(pause));
        return;
      }
      const [length, send] = next;
      this.#freeAt = Math.max(now, this.#freeAt) + length / CHARACTERS_A_MS;
      this.#waitingLength -= length;
      send();
      this.#waiting.shift();
    }
  }
}

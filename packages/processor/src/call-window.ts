/**
 * So many calls are some 64 kB, which a link of 2 Mbit/s carries in a quarter of a second. That is the most that a
 * renewal waits behind them.
 */
const PLACES = 256;

/** Lets a fixed number of calls be in flight. The rest wait, and get their places in the order in which they came. */
export class CallWindow<Call> {
  readonly #placed = new Set<Call>();
  readonly #waiting = new Set<Call>();
  /** A new iterator for each call would have to step over all the entries that were deleted before it. */
  #front: Iterator<Call, undefined> | undefined;

  get waiting(): number {
    return this.#waiting.size;
  }

  /** Whether a call waits although a place is free. */
  get canAdmit(): boolean {
    return this.#waiting.size > 0 && this.#placed.size < PLACES;
  }

  isWaiting(call: Call): boolean {
    return this.#waiting.has(call);
  }

  /** Returns whether it has a place at once. */
  enter(call: Call): boolean {
    const hasPlace = this.#waiting.size === 0 && this.#placed.size < PLACES;
    (hasPlace ? this.#placed : this.#waiting).add(call);
    return hasPlace;
  }

  leave(call: Call): void {
    if (this.#placed.delete(call)) return;
    if (this.#waiting.delete(call) && this.#waiting.size === 0) this.#front = undefined;
  }

  /** Sends a call that has a place to the back of the queue, if others wait. Returns whether it did. */
  giveWay(call: Call): boolean {
    if (this.#waiting.size === 0 || !this.#placed.delete(call)) return false;
    this.#waiting.add(call);
    return true;
  }

  /** Gives a free place to the call that has waited longest. */
  admit(): Call | undefined {
    if (!this.canAdmit) return undefined;
    this.#front ??= this.#waiting.values();
    const call = this.#front.next().value as Call;
    this.leave(call);
    this.#placed.add(call);
    return call;
  }
}

import { LIMITS, RefusedError } from '@xstate-elect/communicate';

/** A call in a line. */
export interface Waiter {
  /** Its turn has come. It calls `Lines.claimed` and `Lines.leave` in due course. */
  begin(): void;
}

/** The calls for one key, in order. Only the first has begun, so they have one follower between them. */
type Line<Call> = Set<Call>;

/** How many calls may be making their first claim. The rest have no statechart yet, and cost next to nothing. */
const MOST_CLAIMING = 256;

/** The calls of one processor that want a key. It says when each may begin. */
export class Lines<Call extends Waiter> {
  readonly #lines = new Map<string, Line<Call>>();
  /** Calls that are first in their line, and wait for a claim to end. */
  readonly #ready = new Set<Call>();
  /** A set's iterator sees later additions, and does not pass over what has been deleted again and again. */
  readonly #nextReady = this.#ready.values();
  readonly #claiming = new Set<Call>();
  #size = 0;
  #isAdmitting = false;

  first(key: string): Call | undefined {
    return this.#lines.get(key)?.values().next().value;
  }

  checkRoom(): void {
    if (this.#size >= LIMITS.waiting) throw new RefusedError(`the processor has its limit of ${LIMITS.waiting} calls`);
  }

  join(key: string, call: Call): void {
    const line = this.#lines.get(key) ?? new Set();
    this.#lines.set(key, line.add(call));
    this.#size++;
    if (line.size === 1) this.#ready.add(call);
    this.#admit();
  }

  /** The call's first claim is over, whatever came of it. */
  claimed(call: Call): void {
    if (this.#claiming.delete(call)) this.#admit();
  }

  leave(key: string, call: Call): void {
    const line = this.#lines.get(key);
    const wasFirst = this.first(key) === call;
    if (!line?.delete(call)) return;
    this.#size--;
    this.#ready.delete(call);
    this.#claiming.delete(call);
    if (line.size === 0) this.#lines.delete(key);
    else if (wasFirst) this.#ready.add(this.first(key) as Call);
    this.#admit();
  }

  /** A call that begins may end at once, so this is a loop where it would otherwise be a recursion. */
  #admit(): void {
    if (this.#isAdmitting) return;
    this.#isAdmitting = true;
    while (this.#ready.size > 0 && this.#claiming.size < MOST_CLAIMING) {
      const call = this.#nextReady.next().value as Call;
      this.#ready.delete(call);
      this.#claiming.add(call);
      call.begin();
    }
    this.#isAdmitting = false;
  }
}

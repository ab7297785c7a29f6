/** How the hosts' wall clocks have been set, which says what can still be promised of anything that they time. */
export class Jumps {
  /** The furthest ahead that any clock has been, in milliseconds. */
  furthest = 0;
  /** One clock has been set by itself. Setting all of them at once is like letting time pass. */
  isUneven = false;
  #furthestBack = 0;
  readonly #offsets = new Map<string, number>();

  /** The most time that can seem to have passed, from one clock's reading to another's, beyond what has. */
  get span(): number {
    return this.furthest - this.#furthestBack;
  }

  note(id: string, by: number, isAlone: boolean): void {
    const offset = (this.#offsets.get(id) ?? 0) + by;
    this.#offsets.set(id, offset);
    this.furthest = Math.max(this.furthest, offset);
    this.#furthestBack = Math.min(this.#furthestBack, offset);
    this.isUneven ||= isAlone;
  }
}

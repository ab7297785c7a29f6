/** A log ends when nobody has asked for it for this long. */
const LIFETIME = 15_000;
/** Or when it has grown to this many entries. Whoever follows it then begins again. */
const LONGEST = 4_000_000;

interface Log {
  readonly id: string;
  /** In the order of the changes. A name stands only at its latest place. */
  readonly names: (string | undefined)[];
  readonly places: Map<string, number>;
  until: number;
}

/**
 * Which registers have changed, for peers that are catching up. It is kept only while they ask. For as long as one log
 * lasts no checkpoint is removed, since a peer that had copied it would not hear of that.
 */
export class ChangeLog {
  readonly #newId: () => string;
  #log: Log | undefined;

  constructor(newId: () => string) {
    this.#newId = newId;
  }

  /** Begins a log, or keeps the present one going. */
  keep(now: number): Readonly<Pick<Log, 'id' | 'names'>> {
    const log = this.#current(now) ?? { id: this.#newId(), names: [], places: new Map(), until: now };
    log.until = now + LIFETIME;
    this.#log = log;
    return log;
  }

  isKept(now: number): boolean {
    return this.#current(now) !== undefined;
  }

  note(name: string, now: number): void {
    const log = this.#current(now);
    if (!log) return;
    const place = log.places.get(name);
    if (place !== undefined) log.names[place] = undefined;
    log.places.set(name, log.names.push(name) - 1);
  }

  end(): void {
    this.#log = undefined;
  }

  #current(now: number): Log | undefined {
    if (this.#log && (now > this.#log.until || this.#log.names.length >= LONGEST)) this.end();
    return this.#log;
  }
}

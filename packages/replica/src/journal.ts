import type { Log } from './storage';

/** Holds a reply back until the writes that it may show are durable. Without a log, nothing waits. */
export class Journal {
  log: Log | undefined;
  /** Called if the log throws. Nothing becomes durable after that. */
  onThrow: (error: unknown) => void = () => undefined;
  #hasThrown = false;
  /** The serial number of each key's last write, while that is not durable. */
  readonly #dirty = new Map<string, number>();
  readonly #held = new Map<number, (() => void)[]>();
  #written = 0;
  #durable = 0;

  put(key: string, value: unknown): void {
    if (!this.log) return;
    const serial = ++this.#written;
    this.#dirty.set(key, serial);
    try {
      if (!this.#hasThrown) this.log.put(key, value, () => this.#release(key, serial));
    } catch (error) {
      this.#hasThrown = true;
      this.onThrow(error);
    }
  }

  close(): void {
    try {
      this.log?.close();
    } catch {
      // Every reply that was sent is durable already, and the processor must still finish stopping.
    }
  }

  /** Calls `release` once these keys are durable or, with no list, once everything is. */
  whenDurable(keys: readonly string[] | undefined, release: () => void): void {
    let serial = keys ? 0 : this.#written;
    for (const key of keys ?? []) serial = Math.max(serial, this.#dirty.get(key) ?? 0);
    const held = this.#held.get(serial);
    if (serial <= this.#durable) release();
    else if (held) held.push(release);
    else this.#held.set(serial, [release]);
  }

  #release(key: string, serial: number): void {
    if (this.#hasThrown) return;
    this.#durable = serial;
    if (this.#dirty.get(key) === serial) this.#dirty.delete(key);
    const held = this.#held.get(serial);
    this.#held.delete(serial);
    for (const release of held ?? []) release();
  }
}

import { FLOOR, SortedMap } from '@xstate-elect/replica';
import { isRemoval } from './format';

/** Each key's last entry, encoded: all that a rewritten log must hold. */
export class Entries {
  bytes = 0;
  readonly #byKey = new SortedMap<string>();

  /** The oldest format that can hold them, so that an older version can open the log for as long as that is safe. */
  get format(): number {
    return this.#byKey.get(FLOOR) === undefined ? 1 : 2;
  }

  set(key: string, entry: string): void {
    const old = this.#byKey.get(key);
    if (old !== undefined) this.bytes -= Buffer.byteLength(old) + 1;
    if (isRemoval(entry)) this.#byKey.delete(key);
    else {
      this.#byKey.set(key, entry);
      this.bytes += Buffer.byteLength(entry) + 1;
    }
  }

  /** All of them, in slices of about this length. Each slice shows its keys as they are when it is taken. */
  *slices(length: number): Generator<string[]> {
    for (let after: string | undefined; ; ) {
      const slice: string[] = [];
      let left = length;
      for (const [key, entry] of this.#byKey.after(after)) {
        after = key;
        slice.push(entry);
        left -= entry.length;
        if (left <= 0) break;
      }
      if (slice.length === 0) return;
      yield slice;
    }
  }
}

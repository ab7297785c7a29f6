/**
 * The stored key of a replica's floor, which it has once it is upgraded. Release 1 would ignore a floor, and it refuses
 * data with this key, which has no colon and so is no register's name.
 */
export const FLOOR = 'floor';

/** A durable map from text to JSON, owned by one replica. */
export interface Storage {
  /** Never throws: it calls `loaded` or `failed`, at once or later. */
  open(replica: string, events: StorageEvents): Log;
  /** The replica whose data it holds, if any. A processor that has `join` and no `id` takes that id. Never throws. */
  storedId?(): string | undefined;
}

export interface StorageEvents {
  /** The last value put under each key. A key whose last value is null may be left out. */
  loaded(entries: Iterable<readonly [string, unknown]>): void;
  /** The storage could not be opened, or a write could not be made durable. No `durable` call follows. */
  failed(error: Error): void;
}

export interface Log {
  /**
   * Calls `durable` once this value and all that were put before it would survive a power cut.
   * A crash keeps a prefix of the puts. The caller never changes `value` afterwards.
   * Null stands for no value, so the storage may remove that key, and should, or it grows with every key ever used.
   */
  put(key: string, value: unknown, durable: () => void): void;
  /** Lets go at once, so that the same place can be opened again. No callback follows. */
  close(): void;
}

/** Keys, versions and values are printable ASCII. A key has at most 300 characters, and a version 64. */
export interface DatabaseRow {
  readonly key: string;
  readonly version: string;
  readonly value: string;
}

export interface DatabaseRows {
  /** The database's own clock, in whole microseconds since 1970. */
  readonly now: number;
  readonly rows: readonly DatabaseRow[];
}

export interface DatabaseChange {
  readonly key: string;
  /** The version that the row must have. Null if it must be absent, and then there is a `value`. */
  readonly expected: string | null;
  /** Its new value, or null to delete it. Without one, the row is only checked. */
  readonly value?: string | null;
}

export interface DatabaseWrite {
  /** In the order of their keys, each key once. */
  readonly changes: readonly DatabaseChange[];
  /** The version that every written row gets. */
  readonly version: string;
  /** The database's clock must be from the one to the other. */
  readonly from: number;
  readonly to: number;
  /** For the namespace's subscribers, once the write has been made. It has at most 4,000 characters. */
  readonly notice?: string;
}

/**
 * One processor's way to the rows of one namespace. A call that rejects counts as an outage, and is made again, unless
 * it rejects with a `StorageError`, which is for what waiting will not mend. No error may show a password.
 */
export interface DatabaseConnection {
  /** Those of the rows that exist, as of one instant after the call. It shows only durable writes. */
  read(keys: readonly string[]): PromiseLike<DatabaseRows>;
  /** The first `limit` rows whose keys start with `prefix` and come after `after`, in the order of their bytes. */
  range(prefix: string, after: string, limit: number): PromiseLike<DatabaseRows>;
  /**
   * If the clock and every row are as expected, makes all the changes in one atomic and durable step. Otherwise it
   * makes none, and gives what `read` would for their keys. It must hold no lock while it waits for its own process.
   */
  write(write: DatabaseWrite): PromiseLike<DatabaseRows & { readonly isWritten: boolean }>;
  /** Passes on notices from now until `close`, as far as it can. An empty one says that anything may have changed. */
  subscribe?(listener: (notice: string) => void): void;
  close(): void;
}

/** Called once for each processor. `namespace` has only letters, digits and `_.:@#-`, and at most 128 of them. */
export type DatabaseAdapter = (namespace: string) => DatabaseConnection;

export interface DatabaseOptions {
  /** Keeps the users of one database apart. Any text. `'default'` by default. */
  readonly namespace?: string;
}

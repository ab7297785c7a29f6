import type { DatabaseRow, DatabaseWrite } from '@xstate-elect/databases/adapter';

/** The rows of one namespace. */
export class Table {
  rows = new Map<string, DatabaseRow>();

  read(keys: readonly string[]): DatabaseRow[] {
    return keys.flatMap((key) => this.rows.get(key) ?? []);
  }

  range(prefix: string, after: string, limit: number): DatabaseRow[] {
    const keys = [...this.rows.keys()].filter((key) => key.startsWith(prefix) && key > after);
    return this.read(keys.sort().slice(0, limit));
  }

  /** Returns whether the write was made. */
  write({ changes, version, from, to }: DatabaseWrite, now: number): boolean {
    const isAsExpected = changes.every(({ key, expected }) => (this.rows.get(key)?.version ?? null) === expected);
    if (!isAsExpected || now < from || now > to) return false;
    for (const { key, value } of changes) {
      if (value === null) this.rows.delete(key);
      else if (value !== undefined) this.rows.set(key, { key, version, value });
    }
    return true;
  }
}

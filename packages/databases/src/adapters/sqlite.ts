import { mkdirSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { check, quote } from '@xstate-elect/communicate';
import type { Database } from '@xstate-elect/processor';
import type { DatabaseAdapter, DatabaseOptions, DatabaseRow, DatabaseRows, DatabaseWrite } from '../adapter';
import { defineDatabase } from '../define';
import { awaitedLater, failure, importClient } from './client';

/** What `node:sqlite` and better-sqlite3 have in common. */
interface Handle {
  exec(sql: string): void;
  prepare(sql: string): { all(...values: unknown[]): unknown[]; run(...values: unknown[]): unknown };
  close(): void;
}

/** Format 1. */
const SQLITE_SCHEMA = `create table if not exists xstate_elect (
  namespace text not null,
  key text not null,
  version text not null,
  value text not null,
  primary key (namespace, key)
) without rowid`;

/** How long it goes on trying while another process writes. It never blocks the event loop to wait. */
const PATIENCE = 1500;
const POLL = 15;

const isBusy = ({ message }: Error): boolean => /locked|busy|locking protocol/i.test(message);
const isPassing = (error: Error): boolean =>
  isBusy(error) || /disk is full|disk I\/O|EMFILE|ENFILE|ENOSPC/i.test(error.message);
const now = (): number => Date.now() * 1000;

async function load(): Promise<new (path: string) => Handle> {
  const builtIn = process.getBuiltinModule?.('node:sqlite') as
    | { DatabaseSync: new (path: string) => Handle }
    | undefined;
  return builtIn?.DatabaseSync ?? importClient('better-sqlite3', 'better-sqlite3@12');
}

/** The rows of one namespace in an open file. */
function openRows(handle: Handle, namespace: string) {
  handle.exec(`pragma busy_timeout = 0; pragma journal_mode = wal; pragma synchronous = full; ${SQLITE_SCHEMA}`);
  const rows = 'select key, version, value from xstate_elect where namespace = ?';
  const among = handle.prepare(`${rows} and key in (select value from json_each(?))`);
  const range = handle.prepare(`${rows} and key >= ? and key < ? and key > ? order by key limit ?`);
  const put = handle.prepare('insert or replace into xstate_elect values (?, ?, ?, ?)');
  const remove = handle.prepare('delete from xstate_elect where namespace = ? and key = ?');
  const changes = handle.prepare('pragma data_version');
  const found = (all: unknown[]): DatabaseRows => ({ now: now(), rows: all as DatabaseRow[] });
  const read = (keys: readonly string[]): DatabaseRows => found(among.all(namespace, JSON.stringify(keys)));

  function write({ changes, version, from, to }: DatabaseWrite): DatabaseRows & { isWritten: boolean } {
    handle.exec('begin immediate');
    try {
      const before = read(changes.map(({ key }) => key));
      const versions = new Map(before.rows.map((row) => [row.key, row.version]));
      const isWritten =
        before.now >= from &&
        before.now <= to &&
        changes.every(({ key, expected }) => (versions.get(key) ?? null) === expected);
      for (const { key, value } of isWritten ? changes : []) {
        if (value === null) remove.run(namespace, key);
        else if (value !== undefined) put.run(namespace, key, version, value);
      }
      handle.exec('commit');
      return isWritten ? { ...found([]), isWritten } : { ...before, isWritten };
    } catch (error) {
      // Some errors have undone the transaction already.
      try {
        handle.exec('rollback');
      } catch {}
      throw error;
    }
  }

  return {
    read,
    write,
    range: (prefix: string, after: string, limit: number) =>
      found(range.all(namespace, prefix, `${prefix}\x7f`, after, limit)),
    /** Differs once another connection has written. */
    stamp: (): string => JSON.stringify(changes.all()),
  };
}

export function sqliteAdapter(given: string): DatabaseAdapter {
  check(
    typeof given === 'string' && given.trim() !== '' && !given.includes('\0'),
    'sqliteDatabase takes the path of a file',
  );
  check(given !== ':memory:', 'processors cannot share a SQLite database in memory: give a path, or use memoryNetwork');
  const path = resolve(given);
  return (namespace) => {
    let handle: Handle | undefined;
    let rows: ReturnType<typeof openRows> | undefined;
    let timer: NodeJS.Timeout | undefined;
    let isClosed = false;
    const loading = awaitedLater(load());

    async function query<Result>(ask: (open: ReturnType<typeof openRows>) => Result): Promise<Result> {
      const began = performance.now();
      for (;;) {
        try {
          const Sqlite = await loading;
          if (isClosed) throw new Error('it has been closed');
          if (!handle) mkdirSync(dirname(path), { recursive: true });
          handle ??= new Sqlite(path);
          rows ??= openRows(handle, namespace);
          return ask(rows);
        } catch (error) {
          const mayRetry = isBusy(error as Error) && performance.now() - began < PATIENCE;
          if (!mayRetry) throw failure(`the SQLite file ${quote(given)}`, error, !isPassing(error as Error));
        }
        // The pause does not grow, or whoever has waited longest would be the least likely to get in.
        await new Promise((resume) => setTimeout(resume, 1 + 3 * Math.random()));
      }
    }

    return {
      read: (keys) => query((open) => open.read(keys)),
      range: (prefix, after, limit) => query((open) => open.range(prefix, after, limit)),
      write: (write) => query((open) => open.write(write)),
      subscribe(listener) {
        let last: string | undefined;
        const note = (stamp: string): void => {
          if (stamp !== last) listener('');
          last = stamp;
        };
        timer = setInterval(() => query((open) => open.stamp()).then(note, () => undefined), POLL).unref();
      },
      close() {
        isClosed = true;
        clearInterval(timer);
        handle?.close();
      },
    };
  };
}

/** Keeps the registers in one file, for the processes of one machine. The file and its folder are made if need be. */
export const sqliteDatabase = (path: string, options?: DatabaseOptions): Database =>
  defineDatabase(sqliteAdapter(path), options);

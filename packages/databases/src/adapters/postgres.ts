import { check } from '@xstate-elect/communicate';
import type { Database } from '@xstate-elect/processor';
import type { DatabaseAdapter, DatabaseOptions, DatabaseRow, DatabaseRows } from '../adapter';
import { defineDatabase } from '../define';
import { awaitedLater, checkUrl, failure, importClient } from './client';
import { POSTGRES_SCHEMA } from './postgres-schema';

/** What is used of a `Pool` of the package `pg`. */
export interface PostgresPool {
  query(text: string): Promise<unknown>;
  readonly totalCount: number;
}

interface Client {
  connect(): Promise<unknown>;
  query(text: string): Promise<unknown>;
  end(): Promise<void>;
  on(event: string, listener: (value: { payload?: string }) => void): void;
}

interface Pool extends Client {
  query(query: string | { text: string; query_timeout: number }): Promise<unknown>;
  readonly options: object;
  readonly Client: new (options: object) => Client;
}

/** After this long the connection is taken for dead, and leaves the pool. */
const QUERY_TIMEOUT = 15_000;
const RELISTEN_PAUSE = 1000;
const MISSING = ['42P01', '42883'];
/** A wrong user or password, no such database or schema, a missing right, or a table that is not ours. */
const isLasting = ({ code = '', message }: NodeJS.ErrnoException): boolean =>
  /^(28|3D|3F|42)/.test(code) ||
  /SASL|authentication failed|no such (user|database)|not support SSL|certificate/i.test(message);

/**
 * A statement goes as one message with no parameters, so a client that freezes has sent all of it or nothing. Text
 * travels in base 64, which no setting of the server's can read as anything else.
 */
const literal = (text: string): string =>
  `convert_from(decode('${Buffer.from(text).toString('base64')}', 'base64'), 'UTF8')`;

const NOW = '(extract(epoch from clock_timestamp()) * 1e6)::bigint';

/** Its one result is text, whatever parsers the app has set for other types. */
const select = (where: string, rest = ''): string =>
  `select json_build_object('now', ${NOW}, 'isWritten', current_setting('xstate_elect.written', true) = 'true', 'rows', coalesce(json_agg(r order by key), '[]'))::text as result ` +
  `from (select key, version, value from xstate_elect where ${where} ${rest}) r`;

async function openPool(url: string): Promise<Pool> {
  const pg = await importClient<{ Pool: new (options: object) => Pool }>('pg');
  const pool = new pg.Pool({
    connectionString: url,
    max: 4,
    keepAlive: true,
    connectionTimeoutMillis: QUERY_TIMEOUT,
    idleTimeoutMillis: 120_000,
    allowExitOnIdle: true,
  });
  // An idle connection that breaks just leaves the pool.
  pool.on('error', () => undefined);
  return pool;
}

/** Listens on a connection of its own, so as to take none from the pool. Returns the function that ends it. */
function listen(pool: Pool, namespace: string, listener: (notice: string) => void): () => void {
  let client: Client;
  let timer: NodeJS.Timeout | undefined;
  let isEnded = false;
  const connect = (): void => {
    const current = new pool.Client(pool.options);
    const retry = (): void => {
      if (isEnded || timer || client !== current) return;
      current.end().catch(() => undefined);
      timer = setTimeout(connect, RELISTEN_PAUSE).unref();
    };
    [client, timer] = [current, undefined];
    current.on('error', retry);
    current.on('notification', ({ payload = '' }) => {
      if (payload.startsWith(`${namespace} `)) listener(payload.slice(namespace.length + 1));
    });
    current
      .connect()
      .then(() => current.query('listen xstate_elect'))
      .then(() => listener(''), retry);
  };
  connect();
  return () => {
    isEnded = true;
    clearTimeout(timer);
    client.end().catch(() => undefined);
  };
}

export function postgresAdapter(source: PostgresPool | string): DatabaseAdapter {
  const url = typeof source === 'string' ? checkUrl('PostgreSQL', source, ['postgres', 'postgresql']) : undefined;
  check(
    url !== undefined || typeof (source as PostgresPool)?.totalCount === 'number',
    'postgresDatabase takes a Pool of pg, or a URL',
  );
  return (namespace) => {
    const opening = url === undefined ? Promise.resolve(source as unknown as Pool) : awaitedLater(openPool(url));
    const ours = `namespace = ${literal(namespace)}`;
    const among = (keys: readonly string[]): string =>
      `${ours} and key = any(array(select json_array_elements_text(${literal(JSON.stringify(keys))}::json)))`;
    let listening: Promise<() => void> | undefined;

    async function query(statements: string): Promise<DatabaseRows & { isWritten: boolean; rows: DatabaseRow[] }> {
      try {
        const pool = await opening;
        const text = `set transaction isolation level read committed; ${statements}`;
        const ask = (): Promise<unknown> => pool.query({ text, query_timeout: QUERY_TIMEOUT });
        const results = await ask().catch(async (error) => {
          if (!MISSING.includes(error.code)) throw error;
          // Processes that start together would trip over each other's half-made table.
          await pool.query(`select pg_advisory_xact_lock(hashtext('xstate_elect')); ${POSTGRES_SCHEMA}`);
          return ask();
        });
        return JSON.parse(([results].flat().at(-1) as { rows: [{ result: string }] }).rows[0].result);
      } catch (error) {
        throw failure('PostgreSQL', error, isLasting(error as Error));
      }
    }

    return {
      read: (keys) => query(select(among(keys))),
      range: (prefix, after, limit) =>
        query(
          select(
            `${ours} and key >= ${literal(prefix)} and key < ${literal(`${prefix}\x7f`)} and key > ${literal(after)}`,
            `order by key limit ${Number(limit)}`,
          ),
        ),
      write(write) {
        const changes = write.changes.map((change) =>
          change.value === undefined ? { ...change, isCheck: true } : change,
        );
        const made = `xstate_elect_write(${literal(namespace)}, ${literal(JSON.stringify({ ...write, changes }))}::json)`;
        // A write that fails lets go of its locks before the rows are read, so a client that is slow to take them holds none.
        const rows = `current_setting('xstate_elect.written') = 'false' and ${among(changes.map(({ key }) => key))}`;
        return query(`select set_config('xstate_elect.written', ${made}::text, true); ${select(rows)}`);
      },
      subscribe(listener) {
        listening = opening.then(
          (pool) => listen(pool, namespace, listener),
          () => () => undefined,
        );
      },
      close() {
        void listening?.then((end) => end());
        if (url !== undefined) opening.then((pool) => pool.end()).catch(() => undefined);
      },
    };
  };
}

/** Keeps the registers in PostgreSQL, in a table that it makes if it is missing. A pool of yours is left open. */
export const postgresDatabase = (source: PostgresPool | string, options?: DatabaseOptions): Database =>
  defineDatabase(postgresAdapter(source), options);

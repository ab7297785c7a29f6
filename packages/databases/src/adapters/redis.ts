import { check, StorageError } from '@xstate-elect/communicate';
import type { Database } from '@xstate-elect/processor';
import type { DatabaseAdapter, DatabaseOptions, DatabaseRow, DatabaseRows } from '../adapter';
import { defineDatabase } from '../define';
import { awaitedLater, checkUrl, failure, importClient } from './client';
import { REDIS_SCRIPT } from './redis-script';

/** A client of the package `ioredis` or `redis`, for one server or a cluster. */
export interface RedisClient {
  eval(...args: never[]): unknown;
  duplicate(...args: never[]): unknown;
}

/** The parts of both kinds of client that are used. Only ioredis has `status`. */
interface Client {
  readonly status?: string;
  readonly socketTimeoutTimer?: ReturnType<typeof setTimeout>;
  readonly options?: { readonly keyPrefix?: string };
  eval(script: string, ...rest: unknown[]): Promise<unknown[]>;
  duplicate(): Client;
  on(event: string, listener: (first: never, message: string) => void): void;
  subscribe(channel: string, listener?: (message: string) => void): Promise<unknown>;
  connect(): Promise<unknown>;
  disconnect(): unknown;
  destroy?(): void;
  info(): Promise<string>;
}

const isLasting = ({ message }: Error): boolean =>
  /NOAUTH|WRONGPASS|NOPERM|WRONGTYPE|AUTH |DB index|ACL |certificate|user executing/.test(message);
const ignore = (): void => undefined;

const evaluate = (client: Client, keys: string[], ask: string): Promise<unknown[]> =>
  client.status
    ? client.eval(REDIS_SCRIPT, keys.length, ...keys, ask)
    : client.eval(REDIS_SCRIPT, { keys, arguments: [ask] });

function end(client: Client): void {
  (async () => (client.destroy ? client.destroy() : client.disconnect()))().catch(ignore);
  // ioredis leaves this running if a command is still unanswered, which would keep the process alive.
  clearTimeout(client.socketTimeoutTimer);
}

let hasWarned = false;

/** Some hosted servers do not say, and then neither does this. */
async function warnOfLosses(client: Client): Promise<void> {
  const info = String(await client.info());
  const risks = [
    /^maxmemory:[1-9]/m.test(info) &&
      /^maxmemory_policy:allkeys/m.test(info) &&
      'may evict its keys (use a maxmemory-policy of noeviction or volatile-*)',
    /^aof_enabled:0/m.test(info) && 'does not persist each write (set appendonly yes, and appendfsync always)',
  ].filter(Boolean);
  if (hasWarned || risks.length === 0) return;
  hasWarned = true;
  console.warn(
    `xstate-elect: the Redis server ${risks.join(' and ')}. If it loses them, two may hold a key for one lease.`,
  );
}

function rowsIn([now, isWritten, ...flat]: unknown[]): DatabaseRows & { isWritten: boolean } {
  const rows: DatabaseRow[] = [];
  for (let at = 0; at < flat.length; at += 2) {
    const [version = '', ...rest] = String(flat[at + 1]).split(' ');
    rows.push({ key: String(flat[at]), version, value: rest.join(' ') });
  }
  return { now: Number(now), isWritten: Number(isWritten) === 1, rows };
}

export function redisAdapter(source: RedisClient | string): DatabaseAdapter {
  const url = typeof source === 'string' ? checkUrl('Redis', source, ['redis', 'rediss']) : undefined;
  check(
    url !== undefined || typeof (source as RedisClient)?.eval === 'function',
    'redisDatabase takes a client of ioredis or redis, or a URL',
  );
  return (namespace) => {
    // The braces put both keys in one slot of a Redis cluster.
    const keys = ['rows', 'keys'].map((name) => `xstate-elect:{${namespace}}:${name}`);
    /** Why its own client is not connected. A command's error does not say. */
    let lastError: Error | undefined;
    let subscriber: Promise<Client> | undefined;
    let hasAsked = false;
    const opening = url === undefined ? Promise.resolve(source as unknown as Client) : awaitedLater(open(url));

    async function open(address: string): Promise<Client> {
      const Redis = await importClient<new (url: string, options: object) => Client>('ioredis');
      const retryStrategy = (times: number): number => Math.min(50 * times, 500);
      const client = new Redis(address, {
        maxRetriesPerRequest: 0,
        retryStrategy,
        socketTimeout: 15_000,
        disconnectTimeout: 0,
      });
      client.on('error', (error) => (lastError = error));
      client.on('ready', () => (lastError = lastError && /DB index/.test(lastError.message) ? lastError : undefined));
      return client;
    }

    async function query(ask: object): Promise<DatabaseRows & { isWritten: boolean }> {
      try {
        const client = await opening;
        const reply = await evaluate(client, keys, JSON.stringify(ask));
        // ioredis goes on in database 0 if the URL's does not exist.
        if (lastError && isLasting(lastError)) throw lastError;
        if (!hasAsked) warnOfLosses(client).catch(ignore);
        hasAsked = true;
        return rowsIn(reply);
      } catch (thrown) {
        if (thrown instanceof StorageError) throw thrown;
        const error = lastError ?? new Error((thrown as Error).message.replace(/ script: \w+, on .*/, ''));
        throw failure('Redis', error, isLasting(error));
      }
    }

    /** A client that has subscribed can do nothing else, so this is a second one. It subscribes again by itself. */
    function listen(main: Client, listener: (notice: string) => void): Client {
      const client = main.duplicate();
      const channel = `${main.options?.keyPrefix ?? ''}${keys[0]}`;
      client.on('error', ignore);
      if (client.status) client.on('message', (_, notice) => listener(notice));
      const subscribed = client.status
        ? client.subscribe(channel)
        : client.connect().then(() => client.subscribe(channel, listener));
      subscribed.then(() => listener(''), ignore);
      return client;
    }

    return {
      read: (wanted) => query({ keys: wanted }),
      range: (prefix, after, limit) =>
        query({ prefix, min: after < prefix ? `[${prefix}` : `(${after}`, max: `(${prefix}\x7f`, limit }),
      // Lua's JSON would round a number of this size.
      write: (write) => query({ ...write, from: String(write.from), to: String(write.to) }),
      subscribe(listener) {
        subscriber = awaitedLater(opening.then((main) => listen(main, listener)));
      },
      close() {
        subscriber?.then(end, ignore);
        if (url !== undefined) opening.then(end, ignore);
      },
    };
  };
}

/** Keeps the registers in Redis, under two keys. A client of yours is left open. */
export const redisDatabase = (source: RedisClient | string, options?: DatabaseOptions): Database =>
  defineDatabase(redisAdapter(source), options);

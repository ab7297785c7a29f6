import { Redis } from 'ioredis';
import { Pool } from 'pg';
import { type Processor, startProcessor, whenReady } from '../../../../packages/xstate-elect/src/index';
import { postgresDatabase } from '../../../../packages/xstate-elect/src/postgres';
import { redisDatabase } from '../../../../packages/xstate-elect/src/redis';
import { sqliteDatabase } from '../../../../packages/xstate-elect/src/sqlite';
import type { Contender } from './contender';

const poolOn = (url: string): Pool => new Pool({ connectionString: url, max: 10, idleTimeoutMillis: 0 });

function databaseAt(url: string, onStatement: () => void) {
  if (url.startsWith('sqlite:')) return sqliteDatabase(url.slice('sqlite:'.length));
  // Each query takes a connection from the pool.
  if (url.startsWith('postgres:')) return postgresDatabase(poolOn(url).on('acquire', onStatement));
  const client = new Redis(url);
  const send = client.sendCommand.bind(client);
  client.sendCommand = (...args) => {
    onStatement();
    return send(...args);
  };
  return redisDatabase(client);
}

/** `onStatement` is called for each one that is sent to a server. */
export async function joinDatabase(url: string, onStatement: () => void): Promise<Processor> {
  const processor = startProcessor({ database: databaseAt(url, onStatement) });
  await whenReady(processor);
  return processor;
}

/** No lock at all: a take is one synced write, and a release is nothing. */
export async function bareContender(url: string): Promise<Contender> {
  const release = async (): Promise<void> => {};
  if (url.startsWith('redis:')) {
    const client = new Redis(url);
    return { take: (key) => client.set(key, 'taken').then(() => release) };
  }
  const pool = poolOn(url);
  await pool.query('create table if not exists bare (key text primary key, count int not null)');
  const upsert = 'insert into bare values ($1, 1) on conflict (key) do update set count = bare.count + 1';
  return { take: (key) => pool.query(upsert, [key]).then(() => release) };
}

const TAKE = `insert into leases values ($1, 1, now() + $2 * interval '1 ms')
  on conflict (key) do update set token = leases.token + 1, expires = excluded.expires where leases.expires <= now()
  returning token`;
const RELEASE = 'update leases set expires = now() where key = $1 and token = $2';

/** The lock that one would write by hand on PostgreSQL. */
export async function leaseRowContender(url: string): Promise<Contender> {
  const pool = poolOn(url);
  await pool.query('create table if not exists leases (key text primary key, token bigint, expires timestamptz)');
  return {
    async take(key, lease) {
      const [taken] = (await pool.query(TAKE, [key, lease])).rows;
      if (!taken) throw new Error('the key is taken');
      return () => pool.query(RELEASE, [key, taken.token]);
    },
  };
}

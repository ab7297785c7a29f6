import { cpSync, readFileSync } from 'node:fs';
import Redis from 'ioredis';
import pg from 'pg';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startPostgres, startRedis, startSqlite } from '../../database-servers/src/index';
import { lacks } from '../../test-support/programs';
import { elect, getName, holdName, PoolExhaustedError, withLock } from '../../xstate-elect/src/index';
import { postgresDatabase } from '../../xstate-elect/src/postgres';
import { redisDatabase } from '../../xstate-elect/src/redis';
import { sqliteDatabase } from '../../xstate-elect/src/sqlite';
import { POSTGRES_SCHEMA } from '../src/adapters/postgres-schema';
import { processorOn } from './support';

const namespace = 'my app';
const fixture = (name) => new URL(`fixtures/${name}`, import.meta.url);

/** Each starts a server that holds its fixture, and returns the database. */
const LOADERS = {
  async PostgreSQL() {
    const { url, stop } = await startPostgres();
    onTestFinished(stop);
    const pool = new pg.Pool({ connectionString: url });
    await pool.query(readFileSync(fixture('postgres-1.sql'), 'utf8'));
    await pool.end();
    return postgresDatabase(url, { namespace });
  },
  async Redis() {
    const { url, stop } = await startRedis();
    onTestFinished(stop);
    const client = new Redis(url);
    for (const command of JSON.parse(readFileSync(fixture('redis-1.json'), 'utf8'))) await client.call(...command);
    client.disconnect();
    return redisDatabase(url, { namespace });
  },
  async SQLite() {
    const { path, stop } = await startSqlite();
    onTestFinished(stop);
    cpSync(fixture('sqlite-1.db'), path);
    return sqliteDatabase(path, { namespace });
  },
};

describe.skipIf(lacks('postgres', 'redis-server'))('format 1', () => {
  test.each(Object.keys(LOADERS))('opens whole on %s', { timeout: 600_000 }, async (kind) => {
    const processor = processorOn(await LOADERS[kind]());
    const began = performance.now();
    const waited = () => performance.now() - began >= 1000;
    const leases = [
      withLock(processor, { key: 'held' }, waited),
      holdName(processor, { pool: 'shards', size: 1 }, waited),
    ];
    expect(await Promise.all(leases)).toEqual([true, true]);
    expect(await elect(processor, { key: 'migration 名\0' })).toEqual({ won: false, winner: 'writer' });
    await getName(processor, { pool: 'workers', size: 2 });
    await expect(getName(processor, { pool: 'workers', size: 2 })).rejects.toThrow(PoolExhaustedError);
    for (const key of ['released', 'resting']) expect(await withLock(processor, { key, wait: 0 }, () => key)).toBe(key);
  });
});

test("the manual's SQL is the schema that is made", () => {
  expect(readFileSync(new URL('../../../docs/databases.md', import.meta.url), 'utf8')).toContain(POSTGRES_SCHEMA);
});

import pg from 'pg';
import { createClient } from 'redis';
import { describe, expect, test } from 'vitest';
import { startPgBouncer, startPostgres, startRedis, startSqlite } from '../../database-servers/src/index';
import { everyCall, runScenario } from '../../test-support/every-call';
import { lacks } from '../../test-support/programs';
import { memoryNetwork, startProcessor } from '../../xstate-elect/src/index';
import { postgresDatabase } from '../../xstate-elect/src/postgres';
import { redisDatabase } from '../../xstate-elect/src/redis';
import { sqliteDatabase } from '../../xstate-elect/src/sqlite';
import { kept } from './support';

const namespace = "a namespace {with} 'any' \0 text \ud800";

/** Each gives the options of a processor, and what stops all that it has started. */
const CLUSTERS = {
  async replicas() {
    const options = { replicas: ['x', 'y', 'z'], transport: memoryNetwork().transport };
    const replicas = options.replicas.map((id) => startProcessor({ id, ...options }));
    return { options, stop: () => replicas.map((replica) => replica.stop()) };
  },
  async 'PostgreSQL, on a pool of two that the app uses too'() {
    const server = await startPostgres();
    const pool = new pg.Pool({ connectionString: server.url, max: 2 });
    let isInUse = true;
    const app = (async () => {
      while (isInUse) await pool.query('select pg_sleep(0.05)');
    })();
    async function stop() {
      isInUse = false;
      await app;
      await pool.end();
      await server.stop();
    }
    return { options: { database: postgresDatabase(pool, { namespace }) }, stop };
  },
  async 'PgBouncer in transaction mode'() {
    const server = await startPostgres();
    const bouncer = await startPgBouncer(server);
    return { options: { database: postgresDatabase(bouncer.url) }, stop: () => bouncer.stop().then(server.stop) };
  },
  async 'Redis, by URL'() {
    const { url, stop } = await startRedis();
    return { options: { database: redisDatabase(url, { namespace }) }, stop };
  },
  async "Redis, on node-redis and with the paper's protocol"() {
    const server = await startRedis();
    const client = await createClient({ url: server.url }).connect();
    return {
      options: { database: redisDatabase(client), protocol: 'paper' },
      stop: () => client.close().then(server.stop),
    };
  },
  async SQLite() {
    const { path, stop } = await startSqlite();
    return { options: { database: sqliteDatabase(path, { namespace }) }, stop };
  },
};

// The scenarios mostly wait, so the clusters run side by side.
describe.skipIf(lacks('postgres', 'pgbouncer', 'redis-server')).concurrent.each(Object.keys(CLUSTERS))(
  'on %s',
  (kind) => {
    const cluster = kept(CLUSTERS[kind]);

    test.sequential.each(everyCall)('%s', async (name, expected) => {
      expect(await runScenario(name, (id) => startProcessor({ id, ...cluster.options }))).toEqual(expected);
    });
  },
);

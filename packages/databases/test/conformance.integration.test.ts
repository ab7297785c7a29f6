import Redis from 'ioredis';
import pg from 'pg';
import { createClient } from 'redis';
import { describe, expect, onTestFinished, test } from 'vitest';
import { PASSWORD, startPgBouncer, startPostgres, startRedis, startSqlite } from '../../database-servers/src/index';
import { lacks } from '../../test-support/programs';
import { checkDatabase } from '../../xstate-elect/src/database';
import { postgresAdapter } from '../src/adapters/postgres';
import { redisAdapter } from '../src/adapters/redis';
import { sqliteAdapter } from '../src/adapters/sqlite';
import { kept } from './support';

describe.skipIf(lacks('postgres', 'pgbouncer'))('PostgreSQL conforms', () => {
  const postgres = kept(startPostgres);

  test('by URL', () => checkDatabase(postgresAdapter(postgres.url)));

  test("on the app's pool, whatever its session settings", async () => {
    const options =
      '-c default_transaction_isolation=serializable -c standard_conforming_strings=off -c synchronous_commit=off';
    const pool = new pg.Pool({ connectionString: postgres.url, max: 2, options });
    onTestFinished(() => pool.end());
    await checkDatabase(postgresAdapter(pool));
  });

  test('through PgBouncer, but for notices', async () => {
    const bouncer = await startPgBouncer(postgres);
    onTestFinished(bouncer.stop);
    await checkDatabase((namespace) => ({ ...postgresAdapter(bouncer.url)(namespace), subscribe: undefined }));
  });
});

describe.skipIf(lacks('redis-server'))('Redis conforms', () => {
  const redis = kept(startRedis);

  test('by URL', () => checkDatabase(redisAdapter(redis.url)));

  test('on ioredis, with a key prefix', async () => {
    const client = new Redis(redis.url, { keyPrefix: 'app:' });
    onTestFinished(() => client.disconnect());
    await checkDatabase(redisAdapter(client));
  });

  test('on node-redis', async () => {
    const client = await createClient({ url: redis.url }).connect();
    onTestFinished(() => client.destroy());
    await checkDatabase(redisAdapter(client));
  });

  test('in cluster mode, where its keys must share a slot', async () => {
    const node = await startRedis({ settings: ['--cluster-enabled', 'yes', '--cluster-announce-ip', '127.0.0.1'] });
    const admin = new Redis(node.url);
    await admin.call('CLUSTER', 'ADDSLOTSRANGE', 0, 16_383);
    await expect.poll(() => admin.call('CLUSTER', 'INFO'), { timeout: 30_000 }).toContain('cluster_state:ok');
    admin.disconnect();
    const client = new Redis.Cluster([{ host: '127.0.0.1', port: node.port }], {
      redisOptions: { password: PASSWORD },
    });
    onTestFinished(() => {
      client.disconnect();
      return node.stop();
    });
    await checkDatabase(redisAdapter(client));
  });
});

describe('SQLite', () => {
  const sqlite = kept(startSqlite);

  test('conforms', () => checkDatabase(sqliteAdapter(sqlite.path)));

  const without = (real, change) => (write) => real.write({ ...write, ...change(write) });
  test.each([
    [
      'ignores the clock',
      (real) => ({ write: without(real, () => ({ from: 0, to: 2 ** 53 })) }),
      'writes only within the given times',
    ],
    [
      'skips rows that are only checked',
      (real) => ({ write: without(real, ({ changes }) => ({ changes: changes.filter((one) => 'value' in one) })) }),
      'unless every row is as expected',
    ],
    [
      'ignores where a range begins',
      (real) => ({ range: (prefix, _, limit) => real.range(prefix, '', limit) }),
      'reads ranges',
    ],
  ])('does not if it %s', async (_, fault, rule) => {
    const faulty = (namespace) => {
      const real = sqliteAdapter(sqlite.path)(namespace);
      return { ...real, ...fault(real) };
    };
    await expect(checkDatabase(faulty)).rejects.toThrow(rule);
  });
});

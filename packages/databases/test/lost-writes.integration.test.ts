import { join } from 'node:path';
import Redis from 'ioredis';
import { describe, expect, onTestFinished, test } from 'vitest';
import { runAsServer, startPostgres, startRedis } from '../../database-servers/src/index';
import { until } from '../../test-support/cli';
import { lacks } from '../../test-support/programs';
import { lead, withLock } from '../../xstate-elect/src/index';
import { postgresDatabase } from '../../xstate-elect/src/postgres';
import { redisDatabase } from '../../xstate-elect/src/redis';
import { startProxy } from './proxy';
import { processorOn, tokenOf } from './support';

const LEASE = 1500;

/**
 * Takes tokens before and after `save`, and then has `lose` undo the later ones. Whoever takes the key
 * afterwards must get a higher one.
 */
async function expectRisingTokens(database, save, lose) {
  const take = (processor) => withLock(processor, { key: 'k', lease: LEASE, wait: 30_000 }, tokenOf);
  const [witness, early] = [processorOn(database), processorOn(database)];
  const tokens = [await take(witness), await take(early)];
  await save();
  for (let count = 0; count < 5; count++) tokens.push(await take(witness));
  await lose();
  // What this one remembers of the row is right again, so only the clock keeps its token up.
  tokens.push(await take(early), await take(processorOn(database)));
  expect(tokens).toEqual([...new Set(tokens)].sort((a, b) => a - b));
}

async function expectToWaitALease(database, save, lose) {
  const witness = processorOn(database);
  const take = () => lead(witness, { key: 'other', lease: LEASE }, ({ token }) => [token, performance.now()]);
  await take();
  await save();
  const [before] = await take();
  await lose();
  const lostAt = performance.now();
  const [after, at] = await take();
  expect([after > before, at - lostAt >= LEASE]).toEqual([true, true]);
  await until(() => witness.events.some(({ type }) => type === 'cluster.changed'));
}

const CHECKS = [
  ['tokens rise', expectRisingTokens],
  ['a processor that notices waits out a lease', expectToWaitALease],
];

describe.skipIf(lacks('postgres', 'redis-server')).each(CHECKS)('%s', (_, check) => {
  async function redis() {
    const server = await startRedis();
    const admin = new Redis(server.url);
    onTestFinished(() => Promise.all([admin.disconnect(), server.stop()]));
    return { admin, database: redisDatabase(server.url) };
  }

  async function postgres(options) {
    const server = await startPostgres(options);
    onTestFinished(server.stop);
    return server;
  }

  test('after FLUSHALL', async () => {
    const { admin, database } = await redis();
    await check(
      database,
      () => undefined,
      () => admin.flushall(),
    );
  });

  test("after Redis's keys are restored from an old dump", async () => {
    const { admin, database } = await redis();
    const dumps = new Map();
    const save = async () => {
      for (const key of await admin.keys('*')) dumps.set(key, await admin.dumpBuffer(key));
    };
    await check(database, save, () =>
      Promise.all([...dumps].map(([key, dump]) => admin.restore(key, 0, dump, 'REPLACE'))),
    );
  });

  test('after an old dump is restored to PostgreSQL', async () => {
    const { url, folder } = await postgres();
    const file = join(folder, 'dump');
    const save = () => runAsServer('pg_dump', ['-Fc', '-f', file, url]);
    await check(postgresDatabase(url), save, () =>
      runAsServer('pg_restore', ['--clean', '--single-transaction', '-d', url, file]),
    );
  });

  test('after a lagging standby is promoted', async () => {
    const primary = await postgres();
    const proxy = await startProxy(primary);
    let standby;
    async function failOver() {
      await primary.down();
      await runAsServer('pg_ctl', ['promote', '-D', standby.data]);
      proxy.port = standby.port;
    }
    await check(postgresDatabase(proxy.url), async () => (standby = await postgres({ primary })), failOver);
  });
});

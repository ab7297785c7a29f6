import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import Redis from 'ioredis';
import pg from 'pg';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { PASSWORD, startPostgres, startRedis, startSqlite } from '../../database-servers/src/index';
import { cli, temporaryFolder, until } from '../../test-support/cli';
import { lacks } from '../../test-support/programs';
import { defineDatabase } from '../../xstate-elect/src/database';
import { elect, lead, memoryNetwork, startProcessor, whenReady, withLock } from '../../xstate-elect/src/index';
import { postgresAdapter, postgresDatabase } from '../src/adapters/postgres';
import { redisAdapter, redisDatabase } from '../src/adapters/redis';
import { sqliteAdapter, sqliteDatabase } from '../src/adapters/sqlite';
import { startProxy } from './proxy';
import { kept, processorOn, tokenOf, untilAborted } from './support';

const take = (processor, key = 'k') => withLock(processor, { key }, tokenOf);

/** The one line that a processor fails with. Neither that, its events nor its inspector may show a password. */
async function failureOn(database) {
  const inspected = [];
  const processor = processorOn(database, {
    inspect: ({ event, snapshot }) => inspected.push(event, snapshot?.context),
  });
  const error = await take(processor).catch((thrown) => thrown);
  expect(error.name).toBe('StorageError');
  expect(error.message).not.toContain('\n');
  expect(inspect(error, { depth: 9 }) + JSON.stringify([processor.events, inspected])).not.toMatch(/hunter|s3cret/);
  return error.message;
}

/** The namespace's rows, to read and to overwrite. */
function rowsOf(adapter, namespace) {
  const connection = adapter(namespace);
  onTestFinished(() => connection.close());
  const all = async () => (await connection.range('', '', 10_000)).rows.filter(({ key }) => key !== 'sweep');
  async function put(key, value) {
    const { rows, now } = await connection.read([key]);
    await connection.write({
      changes: [{ key, expected: rows[0]?.version ?? null, value }],
      version: 'edited',
      from: now,
      to: 2 * now,
    });
  }
  return { all, put };
}

const KINDS = [
  ['PostgreSQL', startPostgres, ({ url }) => postgresAdapter(url)],
  ['Redis', startRedis, ({ url }) => redisAdapter(url)],
  ['SQLite', startSqlite, ({ path }) => sqliteAdapter(path)],
];

describe.skipIf(lacks('postgres', 'redis-server')).each(KINDS)('on %s', (kind, start, adapterOf) => {
  const server = kept(start);
  const databaseIn = (namespace, at = server) => defineDatabase(adapterOf(at), { namespace });

  test('twenty processes that start at once on nothing elect one', { timeout: 180_000 }, async () => {
    const results = await Promise.all(
      Array.from({ length: 20 }, () => cli(['elect', 'k', '--timeout', '2m', '--database', server.url])),
    );
    expect(results.map(({ code, stderr }) => `${code}${stderr}`).sort()).toEqual(['0', ...Array(19).fill('1')]);
  });

  test('namespaces are apart', async () => {
    const results = await Promise.all(
      ['x', 'X', 'x ', 'x\0'].map((one) => elect(processorOn(databaseIn(one)), { key: 'k' })),
    );
    expect(results.map(({ won }) => won)).toEqual([true, true, true, true]);
  });

  test.each([
    ['{"format":2}', 'the database has the newer format 2, and this version of xstate-elect reads 1'],
    ['{"format":1,', 'the database\'s row "cluster" is damaged'],
  ])('the head %s is refused, and nothing is changed', async (head, message) => {
    const rows = rowsOf(adapterOf(server), `head${head.length}${head.at(-1) === ','}`);
    await rows.put('cluster', head);
    const before = await rows.all();
    expect(await failureOn(databaseIn(`head${head.length}${head.at(-1) === ','}`))).toBe(message);
    expect(await rows.all()).toEqual(before);
  });

  test.each(['not JSON', '{"space":"lease","key":"k","state":{"term":"1"},"promise":null,"at":0}'])(
    'the damaged row %s refuses its own key, and stays',
    async (value) => {
      const namespace = `damage${value.length}`;
      const rows = rowsOf(adapterOf(server), namespace);
      await rows.put('lease/k', value);
      const processor = processorOn(databaseIn(namespace), { forgetAfter: 100 });
      await expect(take(processor)).rejects.toThrow(/"k" is (damaged|not in a known form)/);
      expect(await take(processor, 'other')).toBeGreaterThan(0);
      await until(async () => (await rows.all()).length === 2);
      expect(await rows.all()).toContainEqual({ key: 'lease/k', version: 'edited', value });
    },
  );

  test('another protocol is refused', async () => {
    await whenReady(processorOn(databaseIn('protocol')));
    await expect(take(processorOn(databaseIn('protocol'), { protocol: 'paper' }))).rejects.toThrow(
      'for the protocol "fast", not "paper"',
    );
  });

  test("idle keys and a crashed holder's are forgotten, and held, resting and elected ones stay", async () => {
    const rows = rowsOf(adapterOf(server), 'sweep');
    const [processor, crashing] = [0, 1].map(() => processorOn(databaseIn('sweep'), { forgetAfter: 400 }));
    const tokens = await Promise.all(Array.from({ length: 1100 }, (_, n) => take(processor, `user:${n}`)));
    await new Promise((begun) =>
      lead(crashing, { key: 'crashed', lease: 1000 }, () => new Promise(begun)).catch(() => undefined),
    );
    crashing.stop();
    await new Promise((begun) =>
      lead(processor, { key: 'held', lease: 60_000 }, (term) => untilAborted(term, begun())).catch(() => undefined),
    );
    await withLock(processor, { key: 'resting', atLeast: 600_000 }, tokenOf);
    await elect(processor, { key: 'elected' });
    await until(async () =>
      expect((await rows.all()).map(({ key }) => key)).toEqual([
        'cluster',
        'election/elected',
        'lease/held',
        'lease/resting',
      ]),
    );
    expect(JSON.parse((await rows.all())[0].value).floor).toBeGreaterThanOrEqual(Math.max(...tokens));
    expect(await take(processor, 'user:0')).toBeGreaterThan(tokens[0]);
    expect(processor.events.map(({ type }) => type)).not.toContain('cluster.changed');
  });

  test('a caller that tries once gets the key of a holder that crashed long ago', async () => {
    const crashing = processorOn(databaseIn('crash'));
    await new Promise((begun) =>
      lead(crashing, { key: 'k', lease: 1000 }, () => new Promise(() => setTimeout(begun, 100))).catch(() => undefined),
    );
    crashing.stop();
    await new Promise((resolve) => setTimeout(resolve, 1500));
    const began = performance.now();
    const at = await withLock(processorOn(databaseIn('crash')), { key: 'k', wait: 0 }, () => performance.now());
    // The database's clock is no proof, so it has watched the grant for a lease of its own.
    expect(at - began).toBeGreaterThanOrEqual(1000);
  });

  if (kind === 'SQLite') return;

  test('a wrong password is named', async () => {
    const url = server.url.replace(PASSWORD, 'hunter3');
    expect(await failureOn(databaseIn('x', { url }))).toMatch(
      /^cannot use \w+: (password authentication failed|WRONGPASS)/,
    );
    const { code, stderr } = await cli(['elect', 'k'], { env: { XSTATE_ELECT_DATABASE: ` ${url}\r\n` } });
    expect([code, stderr]).toEqual([2, expect.stringMatching(/^error: cannot use [^\n]+\n$/)]);
    expect(stderr).not.toContain('hunter');
  });

  test.each([
    ['half of a write', (chunk) => chunk.length >> 1],
    ['all but the end of a write', (chunk) => chunk.length - 5],
    ['a whole write', (chunk) => chunk.length],
  ])('a process that freezes after %s holds nobody up for longer than its lease', async (namespace, cut) => {
    const proxy = await startProxy(server);
    const frozen = processorOn(databaseIn(namespace, proxy));
    const before = await take(frozen);
    proxy.freezeAt = (chunk) => (/xstate_elect_write|changes.:/.test(chunk) ? cut(chunk) : undefined);
    lead(frozen, { key: 'k', lease: 1000 }, untilAborted).catch(() => undefined);
    await until(() => proxy.frozen > 0);
    frozen.stop();
    const other = processorOn(databaseIn(namespace));
    expect(await withLock(other, { key: 'other', wait: 0 }, tokenOf)).toBeGreaterThan(0);
    expect(await withLock(other, { key: 'k', wait: 1000 }, tokenOf)).toBeGreaterThan(before);
  });

  test('an outage is reported and waited out', async () => {
    const processor = processorOn(databaseIn('outage'));
    const before = await take(processor);
    await server.down();
    const after = lead(processor, { key: 'k' }, tokenOf);
    await expect(withLock(processor, { key: 'other', wait: 0 }, tokenOf)).rejects.toThrow(
      /^no quorum: no answer from database \(database: .+\)$/,
    );
    await until(() => processor.events.some(({ type }) => type === 'quorum.lost'));
    await server.up();
    expect(await after).toBeGreaterThan(before);
    const types = processor.events.map(({ type }) => type);
    expect(types.filter((type) => /quorum|cluster/.test(type))).toEqual(['quorum.lost', 'quorum.regained']);
    expect(JSON.stringify(processor.events)).not.toContain(PASSWORD);
  });
});

describe.skipIf(lacks('postgres'))('a PostgreSQL role', () => {
  const server = kept(startPostgres);

  test('is told which right it lacks, and needs only to use a table that a migration has made', async () => {
    const admin = new pg.Pool({ connectionString: server.url });
    onTestFinished(() => admin.end());
    await admin.query(`create role limited login password '${PASSWORD}'`);
    const database = postgresDatabase(server.url.replace('app:', 'limited:'));
    expect(await failureOn(database)).toBe('cannot use PostgreSQL: permission denied for schema public');
    await take(processorOn(postgresDatabase(admin)));
    await admin.query('grant select on xstate_elect to limited');
    expect(await failureOn(database)).toBe('cannot use PostgreSQL: permission denied for table xstate_elect');
    await admin.query('grant insert, update, delete on xstate_elect to limited');
    expect(await take(processorOn(database))).toBeGreaterThan(0);
    expect(await failureOn(postgresDatabase(`${server.url}2`))).toContain('database "postgres2" does not exist');
  });
});

describe.skipIf(lacks('redis-server'))('Redis', () => {
  test('warns once if it may lose its keys, and names a missing right or database', async () => {
    const server = await startRedis({
      settings: ['--appendonly', 'no', '--maxmemory', '100mb', '--maxmemory-policy', 'allkeys-lru'],
    });
    const admin = new Redis(server.url);
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
    onTestFinished(() => Promise.all([warn.mockRestore(), admin.disconnect(), server.stop()]));
    await admin.call('ACL', 'SETUSER', 'limited', 'on', `>${PASSWORD}`, '~*', '+@all', '-hset');
    expect(await failureOn(redisDatabase(server.url.replace('//:', '//limited:')))).toMatch(
      /^cannot use Redis: .*HSET/,
    );
    expect(await failureOn(redisDatabase(`${server.url}/99`))).toContain('DB index is out of range');
    expect(await admin.keys('*')).toEqual([]);
    for (const source of [server.url, admin]) await take(processorOn(redisDatabase(source)));
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/may evict its keys .* and does not persist/)]]);
  });
});

describe('SQLite', () => {
  kept(startSqlite);

  test('names a file that is no database, or a folder', async () => {
    const folder = temporaryFolder();
    writeFileSync(join(folder, 'notes'), 'some notes\n'.repeat(100));
    mkdirSync(join(folder, 'folder'));
    expect(await failureOn(sqliteDatabase(join(folder, 'notes')))).toMatch(/notes": file is not a database$/);
    expect(await failureOn(sqliteDatabase(join(folder, 'folder')))).toMatch(/folder": unable to open/);
  });
});

test.each([
  [() => postgresDatabase(`mysql://app:${PASSWORD}@host`), 'a PostgreSQL URL starts with postgres:// or postgresql://'],
  [() => postgresDatabase('postgres://app:hunter#2@host/db'), 'must be percent-encoded'],
  [() => postgresDatabase(new pg.Client()), 'takes a Pool of pg, or a URL'],
  [() => postgresDatabase(undefined), 'takes a Pool of pg, or a URL'],
  [() => redisDatabase({}), 'takes a client of ioredis or redis, or a URL'],
  [() => sqliteDatabase(':memory:'), 'cannot share a SQLite database in memory'],
  [() => sqliteDatabase('x', { namespace: '' }), 'the namespace must be non-empty text'],
  [() => startProcessor({ database: 'postgres://host' }), 'the database must come from postgresDatabase'],
  [() => startProcessor({ database: sqliteDatabase('x'), transport: memoryNetwork().transport }), 'takes no transport'],
])('bad input %# is refused by name', (make, message) => {
  expect(make).toThrow(message);
  expect(make).not.toThrow('hunter');
});

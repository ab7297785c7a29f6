import { cpSync, existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { entriesIn, logIn, newDirectory, open, PATIENTLY } from './support';

// `onStep` runs after each write and each rename, and may throw in a write's place.
const disk = vi.hoisted(() => ({ onStep: undefined }));

vi.mock('node:fs', async (original) => {
  const fs = await original();
  const watched =
    (call) =>
    (...args) => {
      const result = call(...args);
      disk.onStep?.(args[0]);
      return result;
    };
  return { ...fs, writeSync: watched(fs.writeSync), renameSync: watched(fs.renameSync) };
});

afterEach(() => {
  disk.onStep = undefined;
});

const KEYS = 40;
const ballast = 'x'.repeat(30_000);
const hasDraft = (directory) => existsSync(`${logIn(directory)}.new`);

/** Put number `count` removes or writes one of the keys, in an order that is unlike that of a rewrite. */
const nth = (count) => [`key ${(count * 7) % KEYS}`, count % 9 === 0 ? null : { count, ballast }];

function countsAfter(puts) {
  const last = new Map(Array.from({ length: puts }, (_, index) => nth(index + 1)));
  return Object.fromEntries([...last].flatMap(([key, value]) => (value ? [[key, value.count]] : [])));
}

it('acknowledges puts during a rewrite, and a crash after any write keeps all that was acknowledged', async () => {
  const directory = newDirectory();
  const log = await open(directory);
  let puts = 0;
  const put = () => log.put(...nth(puts + 1)).then(() => puts++);
  while (puts < KEYS || hasDraft(directory)) await put();
  while (!hasDraft(directory)) await put();

  const crashes = [];
  disk.onStep = () => {
    const copy = newDirectory();
    cpSync(directory, copy, { recursive: true, filter: (path) => !basename(path).startsWith('lock-') });
    crashes.push({ copy, acknowledged: puts });
  };
  const { ino } = statSync(logIn(directory));
  const before = puts;
  while (statSync(logIn(directory)).ino === ino) await put();
  expect(puts - before).toBeGreaterThan(1);
  await put();
  disk.onStep = undefined;

  for (const { copy, acknowledged } of crashes) {
    const counts = Object.fromEntries([...(await entriesIn(copy))].map(([key, { count }]) => [key, count]));
    expect([countsAfter(acknowledged), countsAfter(acknowledged + 1)]).toContainEqual(counts);
  }
});

it('fails the next put when a rewrite has failed, and keeps the log', async () => {
  const directory = newDirectory();
  const log = await open(directory);
  let hasFailed = false;
  disk.onStep = () => {
    if (!hasDraft(directory)) return;
    hasFailed = true;
    throw Object.assign(new Error('no space'), { code: 'ENOSPC' });
  };
  await log.put('key', 'x'.repeat(250_000));
  await vi.waitUntil(() => hasFailed && !hasDraft(directory), PATIENTLY);
  const putForever = async () => {
    for (;;) await log.put('next', 1);
  };
  await expect(putForever()).rejects.toThrow('the disk is full');
  log.close();
  expect((await entriesIn(directory)).get('key')).toHaveLength(250_000);
});

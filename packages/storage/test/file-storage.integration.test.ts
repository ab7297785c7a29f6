import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InvalidInputError, StorageError } from '@xstate-elect/communicate';
import { describe, expect, it, vi } from 'vitest';
import { lacks } from '../../test-support/programs';
import { fileStorage } from '../src/index';
import { contentsOf, entriesIn, logIn, newDirectory, open, PATIENTLY, startWriter } from './support';

async function directoryWith(...values) {
  const directory = newDirectory();
  const log = await open(directory);
  for (const value of values) await log.put(value, value);
  log.close();
  return directory;
}

const edit = (directory, change) =>
  writeFileSync(logIn(directory), change(readFileSync(logIn(directory), 'latin1')), 'latin1');

async function expectRefusal(directory, reason, replica = 'a') {
  const before = contentsOf(directory);
  await expect(open(directory, replica)).rejects.toEqual(
    new StorageError(`cannot use the data directory "${directory}": ${reason}`),
  );
  expect(contentsOf(directory)).toEqual(before);
}

describe('fileStorage', () => {
  it('makes its directory, and gives back the last value of each key', async () => {
    const directory = join(newDirectory(), 'not', 'there');
    const keys = ['__proto__', 'a/b', '名前', '\ud800', '\ud801', '\n\0', ''];
    const log = await open(directory);
    await Promise.all(keys.map((key) => log.put(key, 'old')));
    await Promise.all(keys.map((key) => log.put(key, { key })));
    log.close();
    expect(await entriesIn(directory)).toEqual(new Map(keys.map((key) => [key, { key }])));
  });

  it.each(['a', '名前 "x"', '\u0001'.repeat(128)])('tells that it holds replica %j, open or closed', async (id) => {
    const directory = newDirectory();
    const log = await open(directory, id);
    expect(fileStorage(directory).storedId()).toBe(id);
    log.close();
    expect(fileStorage(directory).storedId()).toBe(id);
  });

  it.each(['format-1', 'format-2'])('tells the id in a log of %s', (format) => {
    expect(fileStorage(join(import.meta.dirname, 'fixtures', format, 'b')).storedId()).toBe('b');
  });

  it.each([
    ['is missing', (directory) => rmSync(directory, { recursive: true })],
    ['is empty', (directory) => edit(directory, () => '')],
    ['is cut short', (directory) => edit(directory, (text) => text.slice(0, 40))],
    ['has a damaged id', (directory) => edit(directory, (text) => text.replace('"a"', '"b"'))],
    ['is a directory', (directory) => rmSync(logIn(directory)) ?? mkdirSync(logIn(directory))],
  ])('tells no id if the log %s', async (_, harm) => {
    const directory = await directoryWith('x');
    harm(directory);
    expect(fileStorage(directory).storedId()).toBeUndefined();
  });

  it.each(['', undefined, 7, 'a\0b'])('refuses %j as a directory', (directory) => {
    expect(() => fileStorage(directory)).toThrow(new InvalidInputError('fileStorage needs the path of a directory'));
  });

  it('stays the same size however often a key is written', async () => {
    const directory = newDirectory();
    const log = await open(directory);
    for (let count = 1; count <= 300; count++) await log.put('key', `${count}`.padEnd(10_000));
    await vi.waitUntil(() => !existsSync(`${logIn(directory)}.new`), PATIENTLY);
    log.close();
    expect(readdirSync(directory)).toEqual(['replica.log']);
    // Its room, the key, and the few records that came while it was last rewritten.
    expect(statSync(logIn(directory)).size).toBeLessThan(330_000);
    expect((await entriesIn(directory)).get('key')).toBe('300'.padEnd(10_000));
  });

  it('grows to hold many keys', async () => {
    const directory = newDirectory();
    const log = await open(directory);
    const all = Array.from({ length: 30_000 }, (_, index) => [`key ${index}`, { index }]);
    for (let from = 0; from < all.length; from += 5000) {
      await Promise.all(all.slice(from, from + 5000).map(([key, value]) => log.put(key, value)));
    }
    log.close();
    expect(Object.fromEntries(await entriesIn(directory))).toEqual(Object.fromEntries(all));
  });

  it('removes a key whose value is null, and shrinks with no further put', async () => {
    const directory = await directoryWith('kept');
    const empty = statSync(logIn(directory)).size;
    const log = await open(directory);
    for (const value of ['名前'.repeat(50), null]) {
      for (let from = 0; from < 20_000; from += 1000) {
        await Promise.all(Array.from({ length: 1000 }, (_, index) => log.put(`key ${from + index}`, value)));
      }
      if (value) expect(statSync(logIn(directory)).size).toBeGreaterThan(20 * empty);
    }
    await vi.waitUntil(() => statSync(logIn(directory)).size < 2 * empty, PATIENTLY);
    log.close();
    expect([...(await entriesIn(directory)).keys()]).toEqual(['kept']);
  });

  it('writes format 1 until it holds a floor, and format 2 from then on', async () => {
    const directory = await directoryWith('kept');
    const banner = () => readFileSync(logIn(directory), 'latin1').slice(0, 18);
    const log = await open(directory);
    async function rewrite() {
      const { ino } = statSync(logIn(directory));
      while (statSync(logIn(directory)).ino === ino) await log.put('key', 'x'.repeat(10_000));
    }
    await rewrite();
    expect(banner()).toBe('xstate-elect log 1');
    await log.put('floor', 0);
    expect(banner()).toBe('xstate-elect log 2');
    await rewrite();
    expect(banner()).toBe('xstate-elect log 2');
    log.close();
    // A crash kept the floor, and not the banner that shared its sync.
    edit(directory, (text) => text.replace('log 2', 'log 1'));
    expect([(await entriesIn(directory)).get('floor'), banner()]).toEqual([0, 'xstate-elect log 2']);
  });

  it('drops a torn last record, and leaves none of it behind a shorter one', async () => {
    const directory = await directoryWith('kept', 'torn'.repeat(50));
    edit(directory, (text) => text.replace('torn', '\0\0\0\0'));
    const log = await open(directory);
    await log.put('next', 1);
    log.close();
    expect([...(await entriesIn(directory)).keys()]).toEqual(['kept', 'next']);
    expect(readFileSync(logIn(directory), 'latin1')).not.toContain('torn');
  });

  it.each([/\n(?=\0)/, /\n\0+/])('keeps a last record that lacks only its newline: %s', async (newline) => {
    const directory = await directoryWith('kept');
    edit(directory, (text) => text.replace(newline, ''));
    const log = await open(directory);
    await log.put('next', 1);
    log.close();
    expect([...(await entriesIn(directory)).keys()]).toEqual(['kept', 'next']);
  });

  it('discards a rewrite that a crash cut short', async () => {
    const directory = await directoryWith('kept');
    writeFileSync(`${logIn(directory)}.new`, 'xstate-elect l');
    expect([...(await entriesIn(directory)).keys()]).toEqual(['kept']);
    expect(readdirSync(directory)).toEqual(['replica.log']);
  });

  it('loses nothing that it acknowledged to SIGKILL, and leaves no stuck lock', async () => {
    const directory = newDirectory();
    for (const records of [1, 6, 12, 40]) {
      const { lines, kill } = startWriter(directory);
      await vi.waitUntil(() => lines.length >= records, PATIENTLY);
      await kill();
      const counts = [...(await entriesIn(directory)).values()].map(({ count }) => count).sort((a, b) => b - a);
      expect([0, 1]).toContain(counts[0] - Number(lines.at(-1)));
      expect(counts).toEqual(counts.map((_, index) => counts[0] - index));
      expect(readdirSync(directory)).toEqual(['replica.log']);
    }
  });
});

describe('fileStorage refuses, and leaves untouched,', () => {
  it('a damaged log', async () => {
    const directory = await directoryWith('first', 'second');
    const at = readFileSync(logIn(directory)).indexOf('[["first"');
    edit(directory, (text) => text.replace('first', 'First'));
    await expectRefusal(directory, `its log is damaged at byte ${at}`);
  });

  it('a newer format', async () => {
    const directory = await directoryWith('first');
    edit(directory, (text) => text.replace('log 1', 'log 3'));
    await expectRefusal(directory, 'its log has the newer format 3, and this version reads up to 2');
  });

  it("another replica's directory", async () => {
    await expectRefusal(await directoryWith(), 'it belongs to replica "a", not "b"', 'b');
  });

  it("someone else's file", async () => {
    const directory = newDirectory();
    writeFileSync(logIn(directory), 'Tuesday: all quiet\n');
    await expectRefusal(directory, 'its log is damaged at the start, or was not written by xstate-elect');
    await expect(open(logIn(directory))).rejects.toThrow('it is not a directory');
    rmSync(logIn(directory));
    mkdirSync(logIn(directory));
    await expectRefusal(directory, 'its replica.log is not a file');
  });

  it.each(['short', 'long'.repeat(50)])('a directory that this process uses, with a %.5s path', async (name) => {
    const directory = join(newDirectory(), name);
    const log = await open(directory);
    await expectRefusal(directory, 'it is in use by another replica');
    log.close();
    expect(readdirSync(directory)).toEqual(['replica.log']);
  });

  it('the directory of a stopped process', async () => {
    const directory = newDirectory();
    const { child, lines } = startWriter(directory);
    await vi.waitUntil(() => lines.length > 0, PATIENTLY);
    child.kill('SIGSTOP');
    await expect(open(directory)).rejects.toThrow('it is in use by another replica');
    const written = lines.length;
    child.kill('SIGCONT');
    await vi.waitUntil(() => lines.length > written + 30, PATIENTLY);
  });

  it.skipIf(lacks('netns'))('the directory of a process in another container, until that is killed', async () => {
    const directory = newDirectory();
    const { lines, kill } = startWriter(directory, ['unshare', '--net', '--pid', '--kill-child']);
    await vi.waitUntil(() => lines.length > 0, PATIENTLY);
    await expect(open(directory)).rejects.toThrow('it is in use by another replica');
    await kill();
    expect((await vi.waitFor(() => entriesIn(directory), PATIENTLY)).size).toBeGreaterThan(0);
  });
});

describe('the owner of a directory', () => {
  it('is exactly one of several that open it together', async () => {
    const directory = newDirectory();
    const results = await Promise.allSettled([1, 2, 3].map(() => open(directory)));
    expect(results.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected', 'rejected']);
  });

  it('lets go at once when it closes, at any step of opening or writing', async () => {
    for (let turns = 0; turns < 40; turns++) {
      const directory = newDirectory();
      const late = vi.fn();
      let closed = false;
      const heard = () => closed && late();
      const old = fileStorage(directory).open('a', { loaded: heard, failed: late });
      old.put('key', 'old'.repeat(200_000), heard);
      for (let turn = 0; turn < turns ** 2 / 4; turn++) await new Promise(setImmediate);
      old.close();
      closed = true;
      expect(readdirSync(directory).filter((name) => name.startsWith('lock'))).toEqual([]);

      const log = await open(directory);
      await log.put('key', 'new');
      log.close();
      expect(await entriesIn(directory)).toEqual(new Map([['key', 'new']]));
      expect(late).not.toHaveBeenCalled();
    }
  });

  it("does not write over a newcomer's log after its directory was emptied", async () => {
    const directory = newDirectory();
    const old = await open(directory);
    rmSync(directory, { recursive: true });
    const log = await open(directory);
    await log.put('key', 'new');
    await expect(old.put('key', 'old'.repeat(200_000))).rejects.toThrow('its lock was removed while the replica ran');
    log.close();
    expect((await entriesIn(directory)).get('key')).toBe('new');
    expect(existsSync(`${logIn(directory)}.new`)).toBe(false);
  });
});

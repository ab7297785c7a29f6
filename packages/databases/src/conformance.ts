import { ok, deepStrictEqual as same } from 'node:assert';
import { StorageError, systemId } from '@xstate-elect/communicate';
import type { DatabaseAdapter, DatabaseChange, DatabaseConnection, DatabaseRow, DatabaseWrite } from './adapter';

/** Two connections to one new namespace, and one to another. */
interface Rig {
  readonly one: DatabaseConnection;
  readonly two: DatabaseConnection;
  readonly apart: DatabaseConnection;
}

const MINUTE = 60_000_000;
const PRINTABLE = String.fromCharCode(...Array.from({ length: 95 }, (_, index) => 32 + index));
const NOTICE_TIMEOUT = 5000;

const byKey = (a: { key: string }, b: { key: string }): number => (a.key < b.key ? -1 : 1);
const plain = (rows: readonly DatabaseRow[]): DatabaseRow[] =>
  rows.map(({ key, version, value }) => ({ key, version, value }));
const create = (key: string, value = key): DatabaseChange => ({ key, expected: null, value });

async function write(
  to: DatabaseConnection,
  version: string,
  changes: DatabaseChange[],
  more?: Partial<DatabaseWrite>,
) {
  const { now } = await to.read(['none']);
  return to.write({ changes: changes.toSorted(byKey), version, from: now - MINUTE, to: now + MINUTE, ...more });
}

/** Each row as `key version value`. */
const show = async (from: DatabaseConnection, ...keys: string[]): Promise<string[]> =>
  (await from.read(keys)).rows.toSorted(byKey).map(({ key, version, value }) => `${key} ${version} ${value}`);

const CHECKS: Record<string, (rig: Rig) => Promise<void>> = {
  async 'creates, changes, checks and deletes rows'({ one, two }) {
    ok((await write(one, 'v1', [create('a'), create('b'), create('c')])).isWritten);
    const changes = [
      { key: 'a', expected: 'v1', value: 'new' },
      { key: 'b', expected: 'v1' },
      { key: 'c', expected: 'v1', value: null },
    ];
    ok((await write(two, 'v2', changes)).isWritten);
    same(await show(one, 'a', 'b', 'c', 'd'), ['a v2 new', 'b v1 b']);
    ok((await write(one, 'v3', [create('c')])).isWritten);
  },

  async 'changes nothing unless every row is as expected, and then gives the rows'({ one }) {
    await write(one, 'v1', [create('a'), create('z')]);
    const wrong = [
      create('z'),
      { key: 'z', expected: 'v0' },
      { key: 'z', expected: 'v0', value: 'new' },
      { key: 'z', expected: 'v0', value: null },
      { key: 'y', expected: 'v1' },
      { key: 'y', expected: 'v1', value: 'new' },
    ];
    for (const change of wrong) {
      const { isWritten, rows } = await write(one, 'v2', [
        { key: 'a', expected: 'v1', value: 'new' },
        create('b'),
        change,
      ]);
      same([isWritten, rows.map(({ key }) => key).sort()], [false, change.key === 'z' ? ['a', 'z'] : ['a']]);
      same(await show(one, 'a', 'b', 'y', 'z'), ['a v1 a', 'z v1 z']);
    }
  },

  async 'has a clock in microseconds, and writes only within the given times'({ one }) {
    const { now } = await one.read(['a']);
    ok(Number.isSafeInteger(now) && Math.abs(now / 1000 - Date.now()) < 86_400_000, `its clock says ${now}`);
    for (const times of [{ from: now + MINUTE, to: now + 2 * MINUTE }, { to: now - 1 }]) {
      same((await write(one, 'v1', [create('a')], times)).isWritten, false);
    }
    same(await show(one, 'a'), []);
  },

  async 'lets exactly one of many racing writes through'({ one, two }) {
    let expected: string | null = null;
    for (let round = 0; round < 10; round++) {
      const versions = Array.from({ length: 8 }, (_, index) => `v${round}.${index}`);
      const changes: DatabaseChange[] = ['a', 'b'].map((key) => ({ key, expected, value: 'x' }));
      const results = await Promise.all(
        versions.map((version, index) => write(index % 2 ? one : two, version, changes)),
      );
      const winners = versions.filter((_, index) => results[index]?.isWritten);
      same(
        await show(one, 'a', 'b'),
        winners.flatMap((version) => [`a ${version} x`, `b ${version} x`]),
      );
      expected = winners[0] as string;
    }
  },

  async 'never lets two writes through that each change the row that the other checks'({ one, two }) {
    for (let round = 0; round < 10; round++) {
      const [a, b] = [`a${round}`, `b${round}`];
      await write(one, 'v1', [create(a), create(b)]);
      const cross = (to: DatabaseConnection, mine: string, theirs: string) =>
        write(to, 'v2', [
          { key: mine, expected: 'v1', value: 'x' },
          { key: theirs, expected: 'v1' },
        ]);
      const results = await Promise.all([cross(one, a, b), cross(two, b, a)]);
      ok(!results.every(({ isWritten }) => isWritten));
    }
  },

  async 'reads ranges in the order of their bytes'({ one }) {
    const inside = ['p_%/', 'p_%/#', 'p_%/10', 'p_%/9', 'p_%/B', 'p_%/a', 'p_%/~'];
    await write(
      one,
      'v1',
      [...inside, 'p_%', 'p_%0', 'px%/a', 'P_%/a', 'q'].map((key) => create(key)),
    );
    const keys = async (after: string, limit: number) =>
      (await one.range('p_%/', after, limit)).rows.map(({ key }) => key);
    same(
      [await keys('', 100), await keys('', 2), await keys('p_%/10', 3)],
      [inside, inside.slice(0, 2), inside.slice(3, 6)],
    );
    await write(one, 'v2', [{ key: 'p_%/#', expected: 'v1', value: null }]);
    same(await keys('', 2), ['p_%/', 'p_%/10']);
  },

  async 'keeps any printable text, long values and many rows'({ one, two }) {
    const many = Array.from({ length: 2000 }, (_, index) => create(`k${index}`));
    const changes = [create(PRINTABLE.repeat(3), PRINTABLE.repeat(1000)), ...many].sort(byKey);
    ok((await write(one, 'v-_1', changes)).isWritten);
    const { rows } = await two.read(changes.map(({ key }) => key));
    same(
      plain(rows).sort(byKey),
      changes.map(({ key, value }) => ({ key, version: 'v-_1', value })),
    );
  },

  async 'keeps namespaces apart'({ one, apart }) {
    await write(one, 'v1', [create('a')]);
    same([await show(apart, 'a'), (await apart.range('', '', 10)).rows.length], [[], 0]);
    ok((await write(apart, 'v2', [create('a')])).isWritten);
    same(await show(one, 'a'), ['a v1 a']);
  },

  async 'passes on notices, if it subscribes at all'({ one, two }) {
    if (!two.subscribe) return;
    const heard: string[] = [];
    two.subscribe((notice) => heard.push(notice));
    // The first may only say that the subscription has begun.
    for (let round = 0, end = Date.now() + NOTICE_TIMEOUT; heard.length < 2 && Date.now() < end; round++) {
      await write(one, 'v1', [create(`k${round}`)], { notice: 'a b' });
      await new Promise((resume) => setTimeout(resume, 20));
    }
    ok(
      heard.length >= 2 && heard.every((notice) => notice === 'a b' || notice === ''),
      `it passed on ${JSON.stringify(heard)}`,
    );
  },
};

/**
 * Tries an adapter on a real database, and rejects with the first rule that it breaks. It leaves rows in namespaces that
 * start with `check.`. It cannot see whether a write would survive a power cut.
 */
export async function checkDatabase(adapter: DatabaseAdapter): Promise<void> {
  for (const [name, check] of Object.entries(CHECKS)) {
    const namespace = `check.${systemId()}`;
    const rig = { one: adapter(namespace), two: adapter(namespace), apart: adapter(`${namespace}#:@`) };
    try {
      await check(rig);
    } catch (cause) {
      throw new StorageError(
        `the check "${name}" failed: ${(cause as Error).message.replace(/\s+/g, ' ').slice(0, 500)}`,
        { cause },
      );
    } finally {
      for (const connection of Object.values(rig)) connection.close();
    }
  }
}

import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { elect, getName, holdName, lead, PoolExhaustedError } from '../../xstate-elect/src/index';
import { startCluster } from './cluster';
import { entriesIn, logIn, newDirectory } from './support';

function copyFixture(format = 1) {
  const root = newDirectory();
  cpSync(join(import.meta.dirname, `fixtures/format-${format}`), root, { recursive: true });
  return root;
}

describe('data written by format 1', () => {
  it.each(['a', 'b', 'c'])('opens whole at replica %s, with every kind of register', async (id) => {
    const directory = join(copyFixture(), id);
    const records = readFileSync(logIn(directory), 'utf8').trimEnd().split('\n').slice(2);
    const written = new Map(records.flatMap((record) => JSON.parse(record.replace(/ \w{8} \w{16}$/, ''))));
    const entries = await entriesIn(directory, id);

    expect(entries).toEqual(written);
    const claimed = { gate: { firsts: [expect.any(String)], hopefuls: null } };
    const held = { term: 1, released: 0, ballots: claimed, promises: [[1, 1000]] };
    expect(Object.fromEntries(entries)).toMatchObject({
      replica: { protocol: 'fast', replicas: ['a', 'b', 'c'], founding: { cluster: expect.any(String) } },
      'election:decided 名前 \ud800': { winner: 'g1' },
      'pool:ids': { size: 1, contended: [0] },
      'name:0:ids': { winner: 'g1' },
      'lease:released': { term: 3, released: 3, ballots: {}, promises: [] },
      'lease:held': held,
      'leasedName:0:shards': held,
      'leasedName:pool:shards': { size: 1 },
    });
    expect([...entries.values()].map((value) => Object.keys(value).sort())).toContainEqual([
      'gate',
      'pill:1',
      'rounds',
    ]);
  });

  it('serves a cluster that carries on where the old one stopped', async () => {
    const { guest } = await startCluster(copyFixture());
    const tokenOf = ({ token }) => token;

    expect(await elect(guest, { key: 'decided 名前 \ud800' })).toEqual({ won: false, winner: 'g1' });
    await expect(getName(guest, { pool: 'ids', size: 1 })).rejects.toThrow(PoolExhaustedError);
    expect(await lead(guest, { key: 'released' }, tokenOf)).toBe(4);
    expect(await lead(guest, { key: 'held' }, tokenOf)).toBe(2);
    expect(await holdName(guest, { pool: 'shards', size: 1 }, tokenOf)).toBe(2);
  });
});

describe('data written by format 2', () => {
  it.each(['a', 'b', 'c'])('opens at replica %s, with a floor in place of what it has forgotten', async (id) => {
    const directory = join(copyFixture(2), id);
    expect(readFileSync(logIn(directory), 'utf8')).toMatch(/^xstate-elect log 2\n.*\["lease:forgotten",null\]/s);
    const entries = Object.fromEntries(await entriesIn(directory, id));
    expect(entries).toMatchObject({
      floor: 3,
      'election:decided 名前 \ud800': { winner: 'g1' },
      'lease:held': { term: 4, promises: [[4, 1000]] },
    });
    expect(entries).not.toHaveProperty(['lease:forgotten']);
  });

  it('serves a cluster whose tokens go on rising', async () => {
    const { guest } = await startCluster(copyFixture(2));
    expect(await lead(guest, { key: 'forgotten' }, ({ token }) => token)).toBeGreaterThan(3);
    expect(await lead(guest, { key: 'held' }, ({ token }) => token)).toBeGreaterThan(4);
  });
});

import { execFile } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { lacks } from '../../test-support/programs';
import { elect, lead, NoQuorumError, whenReady } from '../../xstate-elect/src/index';
import { startCluster } from './cluster';
import { entriesIn, newDirectory } from './support';

describe('replicas on disk', () => {
  it('keep their cluster, winners and tokens when all crash at once', async () => {
    const { servers, guest, start } = await startCluster(newDirectory());
    const { cluster } = guest.getSnapshot().context;
    await elect(guest, { key: 'once' });
    const tokens = [];
    for (let round = 0; round < 5; round++) {
      tokens.push(await lead(guest, { key: 'always' }, ({ token }) => token));
      for (const server of Object.values(servers)) server.stop();
      for (const id of ['a', 'b', 'c']) servers[id] = start(id);
      await Promise.all(Object.values(servers).map(whenReady));
    }
    expect(tokens).toEqual([...new Set(tokens)].sort((a, b) => a - b));
    expect(await elect(start(), { key: 'once' })).toMatchObject({ won: false });
    expect(servers.a.getSnapshot().context.cluster).toBe(cluster);
  });

  it('copy a lost disk from their peers before it votes again', async () => {
    const root = newDirectory();
    const { servers, guest, start } = await startCluster(root);
    await elect(guest, { key: 'once' });
    servers.a.stop();
    servers.b.stop();
    rmSync(join(root, 'a'), { recursive: true });

    const a = start('a');
    await expect(elect(guest, { key: 'other', timeout: 300 })).rejects.toThrow(NoQuorumError);
    start('b');
    await whenReady(a);
    a.stop();
    expect([...(await entriesIn(join(root, 'a'))).keys()]).toContain('election:once');
  });

  it.each([
    [{ replicas: ['a', 'b'] }, 'the stored data is for another replica list: "a,b,c"'],
    [{ protocol: 'paper' }, 'the stored data is for the protocol "fast", not "paper"'],
  ])('refuse to start on data of other settings: %j', async (options, message) => {
    const { servers, start } = await startCluster(newDirectory());
    servers.a.stop();
    await expect(whenReady(start('a', options))).rejects.toThrow(message);
    await whenReady(start('a'));
  });

  it('are no larger after 100,000 terms of one key than after 1,000', { timeout: 180_000 }, async () => {
    const words = ['--expose-gc', '--import', 'tsx', join(import.meta.dirname, 'programs/terms.ts'), newDirectory()];
    const { early, late, granted } = JSON.parse((await promisify(execFile)(process.execPath, words)).stdout);
    expect(granted).toBe(4 * 100_000);
    expect(late.disk).toBe(early.disk);
    // One small object kept for each term would be several times this.
    expect(late.heap - early.heap).toBeLessThan(1_000_000);
  });

  it.skipIf(lacks('netns'))('stop voting on a full disk, say why, and forget nothing', async () => {
    const disk = newDirectory();
    const script = 'mount -t tmpfs -o size=1m tmpfs "$1" && exec "$2" --import tsx "$3" "$1"';
    const words = ['sh', disk, process.execPath, join(import.meta.dirname, 'programs/full-disk.ts')];
    const { stdout } = await promisify(execFile)('unshare', ['--mount', 'sh', '-c', script, ...words]);
    const { won, ...rest } = JSON.parse(stdout);
    expect(won).toBeGreaterThan(50);
    expect(rest).toEqual({
      reason: `cannot write to the data directory "${disk}/data": the disk is full (ENOSPC)`,
      afterwards: 'StorageError',
      onFullDisk: `cannot use the data directory "${disk}/other": the disk is full (ENOSPC)`,
      forgotten: 0,
    });
  });
});

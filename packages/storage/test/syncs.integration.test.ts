import { afterTurn } from '@xstate-elect/event-loop';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { elect, NoQuorumError } from '../../xstate-elect/src/index';
import { startCluster } from './cluster';
import { newDirectory, open, PATIENTLY } from './support';

// A power cut and a failing disk cannot be had in a test, so these watch the calls that guard against them.
const disk = vi.hoisted(() => ({ steps: [], fault: undefined }));

vi.mock('node:fs', async (original) => {
  const fs = await original();
  const noted =
    (step, call) =>
    (...args) => {
      if (disk.steps.at(-1) !== step) disk.steps.push(step);
      return call(...args);
    };
  const fdatasync = (fd, done) =>
    fs.fdatasync(fd, (error) => {
      const { fault } = disk;
      disk.fault = undefined;
      disk.steps.push('synced');
      done(fault ?? error);
    });
  return { ...fs, fdatasync, writeSync: noted('write', fs.writeSync), renameSync: noted('rename', fs.renameSync) };
});

vi.mock('../src/disk', async (original) => {
  const real = await original();
  const syncDirectory = (fd) => real.syncDirectory(fd).then(() => disk.steps.push('directory synced'));
  return { ...real, syncDirectory };
});

const eio = () => Object.assign(new Error('EIO: i/o error, fdatasync'), { code: 'EIO' });

beforeEach(() => {
  disk.fault = undefined;
});

describe('syncing', () => {
  it('is done once for all the puts of a tick, and before any is acknowledged', async () => {
    const log = await open(newDirectory());
    disk.steps = [];
    await Promise.all(['a', 'b', 'c'].map((key) => log.put(key, 1).then(() => disk.steps.push(key))));
    expect(disk.steps).toEqual(['write', 'synced', 'a', 'b', 'c']);
  });

  it('does not count for a put that came while it ran', async () => {
    const log = await open(newDirectory());
    disk.steps = [];
    log.put('a', 1).then(() => disk.steps.push('a'));
    await new Promise(afterTurn);
    await log.put('b', 1);
    expect(disk.steps).toEqual(['write', 'synced', 'a', 'write', 'synced']);
  });

  it('covers a rewritten log before it is renamed, and then its directory', async () => {
    const log = await open(newDirectory());
    disk.steps = [];
    await log.put('a', 'x'.repeat(1_200_000));
    // First the zeros that the record needs, then the record, and then the draft.
    await vi.waitUntil(() => disk.steps.includes('directory synced'), PATIENTLY);
    expect(disk.steps.join()).toBe('write,synced,write,synced,write,synced,rename,directory synced');
  });

  it('covers what a crashed process left before that is handed out', async () => {
    const directory = newDirectory();
    (await open(directory)).close();
    disk.steps = [];
    await open(directory);
    expect(disk.steps).toEqual(['write', 'synced', 'directory synced']);
  });

  it('halts the replica for good when it fails once', async () => {
    const { servers, guest } = await startCluster(newDirectory());
    servers.c.stop();
    disk.fault = eio();
    await expect(elect(guest, { key: 'first', timeout: 500 })).rejects.toThrow(NoQuorumError);
    const isHalted = (server) => server.getSnapshot().value === 'halted';
    const halted = await vi.waitUntil(() => [servers.a, servers.b].find(isHalted), PATIENTLY);
    expect(halted.getSnapshot().context.problem).toMatch(/^cannot write to the data directory ".*": EIO: i\/o error/);
    await expect(elect(guest, { key: 'second', timeout: 500 })).rejects.toThrow(NoQuorumError);
  });
});

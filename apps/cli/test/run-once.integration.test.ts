import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { until } from '../../../packages/test-support/cli';
import { relay } from '../../../packages/transports/test/support/networks';
import { expectRefusal, isRunning, planCluster, recordsIn, startCluster, stubbornCommand } from './support';

const BUSY = { code: 1, signal: null, stdout: '', stderr: '' };
const RAN = { code: 0, signal: null, stdout: 'ran\n', stderr: '' };

const run = (flags, script = 'echo ran') => ['run', 'job', ...flags.split(' '), '--', 'sh', '-c', script];

describe('run --wait', () => {
  it('passes the token, the output and the exit code through, and adds nothing', async () => {
    const { cli } = await startCluster();
    const args = run('--wait 0', 'echo $XSTATE_ELECT_TOKEN; echo oops >&2; exit 7');
    expect(await cli(args)).toMatchObject({ code: 7, stdout: '1\n', stderr: 'oops\n' });
    expect(await cli(args)).toMatchObject({ code: 7, stdout: '2\n', stderr: 'oops\n' });
  });

  it('exits 1 in silence while the key is held, and runs if it is freed in time', async () => {
    const { cli, start } = await startCluster();
    const holder = start(run('--wait 0 --lease 1h', 'echo holding; exec sleep 600'));
    await holder.says(/holding/);
    const [patient, interrupted] = [start(run('--wait 1d --at-least 23h')), start(run('--wait 1d'))];
    expect(await cli(run('--wait 0'))).toEqual(BUSY);
    const began = performance.now();
    expect(await cli(run('--wait 3s --json'))).toEqual(BUSY);
    expect(performance.now() - began).toBeGreaterThan(3000);
    await interrupted.kill('SIGTERM');
    expect(await interrupted.ended).toEqual({ ...BUSY, code: 143 });
    await holder.kill('SIGTERM');
    expect(await patient.ended).toEqual(RAN);
  });

  it.each([0, 1500])('runs one crontab line on one of five hosts that fire %i ms apart', async (gap) => {
    const { cli } = await startCluster();
    const fire = (host) => sleep(host * gap).then(() => cli(run('--at-least 5m')));
    const hosts = await Promise.all([0, 1, 2, 3, 4].map(fire));
    expect(hosts.sort((a, b) => a.code - b.code)).toEqual([RAN, BUSY, BUSY, BUSY, BUSY]);
  });

  it('keeps the key busy past the lease of a holder that is killed, until --at-least is over', async () => {
    const { cli, start } = await startCluster();
    const began = performance.now();
    const holder = start(run('--at-least 20s --lease 2s', 'echo holding; exec sleep 600'));
    await holder.says(/holding/);
    await holder.kill('SIGKILL');
    await sleep(3000);
    expect(await cli(run('--wait 0'))).toEqual(BUSY);
    expect(await cli(run('--wait 1m'))).toEqual(RAN);
    expect(performance.now() - began).toBeGreaterThan(20_000);
  });

  it('exits 3 with one line without a quorum, unless one comes within the wait', async () => {
    const cluster = await planCluster();
    const [patient, interrupted] = [cluster.start(run('--wait 5m')), cluster.start(run('--wait 5m'))];
    expectRefusal(await cluster.cli(run('--wait 0')), /quorum/, 3);
    await interrupted.kill('SIGINT');
    expect(await interrupted.ended).toEqual({ ...BUSY, code: 130 });
    await cluster.serveAll();
    expect(await patient.ended).toEqual(RAN);
  });

  it('kills the command when the lease is lost, and does not run it again', async () => {
    const cluster = await startCluster();
    const file = join(cluster.folder, 'log');
    const starts = () => recordsIn(file).filter(({ kind }) => kind === 'start');
    const signal = (name) => ['a', 'b'].map((id) => cluster.replicas[id].child.kill(name));
    const holder = cluster.start(['run', 'job', '--wait', '1h', '--lease', '2s', '--', ...stubbornCommand(file)]);
    await until(() => starts().length === 1);
    signal('SIGSTOP');
    await until(() => !isRunning(starts()[0].pid));
    signal('SIGCONT');
    expectRefusal(await holder.ended, /the lease was lost/, 3);
    expect(starts()).toHaveLength(1);
  });

  it('has time to connect over a slow link before it tries once', async () => {
    const { cli, ids, ports } = await startCluster({ env: { XSTATE_ELECT_SECRET: 'shared' } });
    const far = await Promise.all(ids.map(async (id) => `${id}=ws://127.0.0.1:${(await relay(ports[id], 1300)).port}`));
    const args = run(`--at-least 5m --lease 20s --cluster ${far}`);
    expect(await cli(args)).toEqual(RAN);
    expect(await cli(args)).toEqual(BUSY);
  });

  it.each([
    ['--wait 5', /such as 500ms/],
    ['--wait 30d', /--wait must be from 0/],
    ['--at-least 2y', /--at-least must be from 0/],
    ['--wait 0 --size 2', /--wait.* cannot be used with .*--size/],
    ['--at-least 1h --size 2', /cannot be used with .*--size/],
  ])('refuses %s', async (flags, cause) => {
    expectRefusal(await (await planCluster()).cli(run(flags)), cause);
  });
});

import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { until } from '../../../packages/test-support/cli';
import { isRunning, linesIn, planCluster, recordsIn, startCluster, stubbornCommand, violationsIn } from './support';

/** No test could wait this out, so a hand-over shows that the leader has resigned. */
const ENDLESS = ['--lease', '1h', '--grace', '200ms'];

const sh = (script, ...args) => ['--', 'sh', '-c', script, ...args];

/** A leader that runs the stubborn command, and a follower. */
async function leaderAndFollower(flags) {
  const cluster = await startCluster();
  const file = join(cluster.folder, 'log');
  const run = () => cluster.start(['run', 'job', ...flags, '--', ...stubbornCommand(file)]);
  const starts = () => recordsIn(file).filter(({ kind }) => kind === 'start');
  const leader = run();
  await until(() => starts().length === 1);
  const follower = run();
  async function expectCleanHandOver() {
    await until(() => starts().length >= 2);
    const { pid } = starts()[1];
    await until(() => recordsIn(file).filter((record) => record.pid === pid).length > 10);
    expect(violationsIn(recordsIn(file))).toEqual([]);
  }
  return { cluster, leader, follower, starts, expectCleanHandOver };
}

describe('run', () => {
  it('passes arguments, stdio and the exit code through, with a token that rises', async () => {
    const cluster = await startCluster();
    const args = [
      'run',
      'a/b',
      ...ENDLESS,
      ...sh('cat; echo "$XSTATE_ELECT_TOKEN $0"; echo oops >&2; exit 7', '$(id) *'),
    ];
    const first = await cluster.cli(args, { input: 'in\n' });
    expect(first).toMatchObject({ code: 7, stdout: 'in\n1 $(id) *\n' });
    expect(first.stderr).toMatch(/leadership.acquired .*token=1.*\noops\n.*leadership.lost .*reason=resigned.*\n$/);
    expect(await cluster.cli(args)).toMatchObject({ code: 7, stdout: '2 $(id) *\n' });
    expect((await cluster.cli(['run', 'a/b', ...sh('kill -KILL $$')])).code).toBe(137);
  });

  it('keeps one command running for many leases', async () => {
    const cluster = await startCluster();
    const result = await cluster.cli(['run', 'job', '--lease', '2s', ...sh('echo $XSTATE_ELECT_TOKEN; sleep 5')]);
    expect(result).toMatchObject({ code: 0, stdout: '1\n' });
  });

  it('gives each holder its own name with --size, and passes a name on with a higher token', async () => {
    const cluster = await startCluster();
    const file = join(cluster.folder, 'names');
    const script = sh('echo "$XSTATE_ELECT_NAME $XSTATE_ELECT_TOKEN" >> "$0"; exec sleep 600', file);
    const run = () => cluster.start(['run', 'shards', '--size', '2', ...ENDLESS, ...script]);
    const first = run();
    await until(() => linesIn(file).length === 1);
    run();
    await until(() => linesIn(file).length === 2);
    run();
    await first.kill('SIGTERM');
    await until(() => linesIn(file).length === 3);
    const [one, two, three] = linesIn(file).map((line) => line.split(' ').map(Number));
    expect([one[0], two[0], three[0]]).toEqual([one[0], 1 - one[0], one[0]]);
    expect(three[1]).toBeGreaterThan(one[1]);
  });

  it('passes signals on, and on SIGTERM resigns once the command has wound down', async () => {
    const cluster = await startCluster();
    const file = join(cluster.folder, 'order');
    const script = `for s in HUP USR1 USR2; do trap "echo got $s" $s; done
      trap 'sleep 0.3; echo "wound down" >> "$0"; exit 5' TERM
      echo up; while :; do sleep 0.02; done`;
    const leader = cluster.start(['run', 'job', ...ENDLESS, ...sh(script, file)]);
    await leader.says(/^up$/m);
    const next = cluster.start(['run', 'job', ...ENDLESS, ...sh('echo next >> "$0"', file)]);
    for (const signal of ['HUP', 'USR1', 'USR2']) {
      leader.child.kill(`SIG${signal}`);
      await leader.says(new RegExp(`got ${signal}`));
    }
    leader.child.kill('SIGTERM');
    expect([(await leader.ended).code, (await next.ended).code]).toEqual([5, 0]);
    expect(linesIn(file)).toEqual(['wound down', 'next']);
  });

  it('kills a command that ignores SIGTERM, and then resigns', async () => {
    const { leader, expectCleanHandOver } = await leaderAndFollower(ENDLESS);
    leader.child.kill('SIGTERM');
    expect((await leader.ended).code).toBe(137);
    await expectCleanHandOver();
  });

  it('ends what the command has left behind before it resigns', async () => {
    const cluster = await startCluster();
    const { code, stdout } = await cluster.cli(['run', 'job', ...ENDLESS, ...sh("trap '' TERM; sleep 600 & echo $!")]);
    expect([code, isRunning(Number(stdout))]).toEqual([0, false]);
  });

  it('says whom it is waiting for, and exits 143 on SIGTERM without having run the command', async () => {
    const waiter = (await planCluster()).start(['run', 'job', ...sh('echo ran')]);
    await waiter.says(/waiting peers=\["a","b","c"\] reason="no quorum; a: the connection was refused/);
    waiter.child.kill('SIGTERM');
    expect(await waiter.ended).toMatchObject({ code: 143, stdout: '' });
  });

  it('resigns and says why if the command cannot be started', async () => {
    const cluster = await startCluster();
    const file = join(cluster.folder, 'script');
    writeFileSync(file, '#!/no/such/interpreter\n');
    chmodSync(file, 0o755);
    const failed = await cluster.cli(['run', 'job', ...ENDLESS, '--', file]);
    expect(failed).toMatchObject({ code: 2, stderr: expect.stringMatching(/error: cannot run .*ENOENT\n$/) });
    expect((await cluster.cli(['run', 'job', ...ENDLESS, '--', 'true'])).code).toBe(0);
  });
});

describe("the command's whole group stops before the next leader's starts", () => {
  const lease = ['--lease', '2s'];

  it('when run is killed', async () => {
    const { leader, expectCleanHandOver } = await leaderAndFollower(lease);
    await leader.kill();
    await expectCleanHandOver();
    // The pipes close only when the watchdog has gone too.
    expect((await leader.ended).signal).toBe('SIGKILL');
  });

  it('when run is stopped; and when it goes on, it stands again', async () => {
    const { leader, follower, starts, expectCleanHandOver } = await leaderAndFollower(lease);
    leader.child.kill('SIGSTOP');
    await expectCleanHandOver();
    leader.child.kill('SIGCONT');
    await leader.says(/leadership.lost .*reason=expired/);
    await follower.kill();
    await until(() => starts().length >= 3);
    await expectCleanHandOver();
  });

  it('when the watchdog is killed', async () => {
    const cluster = await startCluster();
    const leader = cluster.start(['run', 'job', ...ENDLESS, ...sh('echo "pids $PPID $$"; exec sleep 600')]);
    const [, watchdog, command] = await leader.says(/pids (\d+) (\d+)/);
    await cluster.cli(['status']);
    process.kill(Number(watchdog), 'SIGKILL');
    expect(await leader.ended).toMatchObject({ code: 2, stderr: expect.stringContaining('watchdog') });
    expect(isRunning(Number(command))).toBe(false);
  });

  it('when the watchdog is stopped and the quorum is lost', async () => {
    const cluster = await startCluster();
    const leader = cluster.start(['run', 'job', ...lease, ...sh('echo "pids $PPID $$"; exec sleep 600')]);
    const [, watchdog, command] = (await leader.says(/pids (\d+) (\d+)/)).map(Number);
    await cluster.cli(['status']);
    process.kill(watchdog, 'SIGSTOP');
    try {
      await Promise.all([cluster.replicas.a.kill(), cluster.replicas.b.kill()]);
      await until(() => !isRunning(command));
    } finally {
      process.kill(watchdog, 'SIGCONT');
    }
  });

  it('when the quorum is lost; and the command runs again when it is back', async () => {
    const { cluster, starts, expectCleanHandOver } = await leaderAndFollower(lease);
    const majority = [cluster.replicas.a.child, cluster.replicas.b.child];
    for (const replica of majority) replica.kill('SIGSTOP');
    await until(() => !isRunning(starts()[0].pid));
    for (const replica of majority) replica.kill('SIGCONT');
    await expectCleanHandOver();
  });
});

import { describe, expect, it } from 'vitest';
import { until } from '../../../packages/test-support/cli';
import { jsonLines, linesOf, startCluster } from './support';

async function leading(cluster, key, ...flags) {
  const leader = cluster.start(['run', key, '--lease', '1h', ...flags, '--', 'sleep', '600']);
  await leader.says(/leadership.acquired/);
  return leader;
}

describe('status', () => {
  it('shows the replicas, the leaders and the holders of names', async () => {
    const cluster = await startCluster();
    const leader = await leading(cluster, 'job\n\u001b[2J', '--value', 'http://x');
    await leading(cluster, '名前', '--size', '1');
    const status = (...args) => cluster.cli(['status', '--timeout', '30s', ...args]);
    const holder = { key: '名前', name: 0, id: expect.any(String), token: 1 };
    const voter = (id) => ({ id, state: 'voting', cluster: expect.any(String), keys: expect.any(Number) });
    expect(JSON.parse((await status('--json')).stdout)).toEqual({
      replicas: cluster.ids.map(voter),
      quorum: true,
      epoch: 0,
      voters: cluster.ids,
      spares: [],
      tolerates: 1,
      leaders: [
        { key: 'job\n\u001b[2J', id: expect.stringContaining(`-${leader.child.pid}-`), token: 1, value: 'http://x' },
        holder,
      ],
      singletons: [],
      kinds: [],
    });
    expect(JSON.parse((await status('名前', '--json')).stdout).leaders).toEqual([holder]);
    expect((await status()).stdout).toMatch(
      /3 of 3 replicas vote[\s\S]*^job\\u000a\\u001b\[2J +- +\S+ +1 +"http:\/\/x"$/m,
    );
    expect(await status('other')).toMatchObject({ code: 0, stdout: expect.stringMatching(/no leader\n$/) });
  });

  it('exits 0 with one replica down, and says "no quorum" and names the two with two down', async () => {
    const cluster = await startCluster();
    await cluster.replicas.b.kill();
    expect(await cluster.cli(['status'])).toMatchObject({ code: 0, stdout: expect.stringMatching(/^b +silent/m) });
    await cluster.replicas.c.kill();
    expect(await cluster.cli(['status'])).toMatchObject({
      code: 3,
      stdout: expect.stringContaining('no quorum: 1 of 3 replicas vote, 2 needed'),
      stderr: 'error: no quorum: no answer from b, c\n',
    });
  });
});

describe('watch', () => {
  it('follows a hand-over, and exits 0 when it is interrupted', async () => {
    const cluster = await startCluster();
    const watch = cluster.start(['watch', 'job', '--json']);
    const last = () => jsonLines(watch.stdout).at(-1);
    await until(() => expect(last()).toEqual({ key: 'job', leader: null }));
    for (const value of ['first', 'second']) {
      const leader = await leading(cluster, 'job', '--value', value);
      await until(() => expect(last().leader.value).toBe(value));
      await leader.kill('SIGTERM');
    }
    watch.child.kill('SIGINT');
    expect(await watch.ended).toMatchObject({ code: 0, stderr: '' });
    expect(jsonLines(watch.stdout).flatMap(({ leader }) => leader?.token ?? [])).toEqual([1, 2]);
  });

  it('ends quietly when its reader has gone', async () => {
    const cluster = await startCluster();
    const watch = cluster.start(['watch', 'job']);
    await until(() => expect(linesOf(watch.stdout)).toEqual(['no leader']));
    watch.child.stdout.destroy();
    await leading(cluster, 'job');
    expect(await watch.ended).toMatchObject({ code: 0, stderr: '' });
  });
});

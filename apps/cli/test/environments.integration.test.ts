import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cliPath, launch, until } from '../../../packages/test-support/cli';
import { lacks } from '../../../packages/test-support/programs';
import { relay } from '../../../packages/transports/test/support/networks';
import { linesIn, planCluster, ready, startCluster } from './support';

const listOf = ({ ids }, addressOf) => ids.map((id) => `${id}=${addressOf(id)}`).join('\n');

it('reads a list with a replica on each line, WS://, and a blank XSTATE_ELECT_NATS', async () => {
  const cluster = await planCluster({ env: { XSTATE_ELECT_NATS: '' } });
  const list = listOf(cluster, (id) => `WS://127.0.0.1:${cluster.ports[id]}/elect`);
  await cluster.serveAll('--cluster', list);
  const { stdout } = await cluster.cli(['status', '--json', '--timeout', '1m30s', '--cluster', list]);
  expect(JSON.parse(stdout).replicas.map(({ state }) => state)).toEqual(['voting', 'voting', 'voting']);
});

it('keeps café composed and decomposed as two keys, and warns of the second', async () => {
  const cluster = await startCluster();
  expect(await cluster.cli(['elect', 'caf\u00e9'])).toMatchObject({ code: 0, stderr: '' });
  expect(await cluster.cli(['elect', 'cafe\u0301'])).toMatchObject({ code: 0, stderr: expect.stringContaining('NFC') });
});

it.each([
  ['wss://', (port) => `wss://127.0.0.1:${port}`, /TLS/],
  ['a wrong path', (port) => `ws://127.0.0.1:${port}/elsewhere`, /path/],
])('names the cause of %s to a plain replica', async (_, addressOf, cause) => {
  const cluster = await startCluster();
  const flags = ['--cluster', listOf(cluster, (id) => addressOf(cluster.ports[id]))];
  const waiting = cluster.start(['run', 'k', ...flags, '--', 'true']);
  const [elect, status] = await Promise.all([
    cluster.cli(['elect', 'k', '--timeout', '3s', ...flags]),
    cluster.cli(['status', ...flags]),
  ]);
  expect([elect.code, status.code]).toEqual([3, 3]);
  expect(elect.stderr).toMatch(cause);
  expect(status.stdout).toMatch(cause);
  await waiting.says(cause);
});

it('forms a cluster at a round trip of 1.3 s, and status finds its quorum at 600 ms and at 1.6 s', async () => {
  const cluster = await planCluster();
  const through = async (roundTrip) => {
    const relays = {};
    for (const id of cluster.ids) relays[id] = await relay(cluster.ports[id], roundTrip);
    return (own) => [
      '--cluster',
      listOf(cluster, (id) => `ws://127.0.0.1:${id === own ? cluster.ports[id] : relays[id].port}`),
    ];
  };
  const far = await through(1300);
  await Promise.all(cluster.ids.map((id) => ready(cluster.serve(id, ...far(id)))));
  const statuses = await Promise.all([600, 1600].map(async (ms) => cluster.cli(['status', ...(await through(ms))()])));
  for (const { stdout } of statuses) expect(stdout).toContain('quorum: 3 of 3 replicas vote');
}, 120_000);

it('has serve log the loss of its quorum, and its return', async () => {
  const cluster = await startCluster({ durable: true });
  await Promise.all(['b', 'c'].map((id) => cluster.replicas[id].kill()));
  await cluster.replicas.a.says(/quorum\.lost/);
  cluster.serve('b');
  await cluster.replicas.a.says(/quorum\.regained/);
});

describe.skipIf(lacks('netns'))('in namespaces of its own', () => {
  it('run as PID 1 does not wait out its grace for orphans that have ended', async () => {
    const cluster = await startCluster();
    const file = join(cluster.folder, 'log');
    const list = listOf(cluster, (id) => `ws://127.0.0.1:${cluster.ports[id]}`);
    // No test could wait out this grace.
    const run = ['run', 'k', '--cluster', list, '--lease', '1h', '--grace', '20m', '--', 'sh', '-c'];
    const words = [process.execPath, cliPath(), ...run, '(true &); sleep 600 & echo up > "$0"; wait', file];
    const container = launch('unshare', ['--pid', '--fork', '--kill-child', '--mount-proc', ...words]);
    await until(() => linesIn(file).length === 1);
    const { pid } = container.child;
    process.kill(Number(readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8')), 'SIGTERM');
    expect((await container.ended).code).toBe(143);
  });

  it('serve waits for its address to appear', async () => {
    const serve = [process.execPath, cliPath(), 'serve', '--id', 'a', '--cluster', 'a=ws://[::1]:7001'];
    const replica = launch('unshare', ['--net', ...serve]);
    await replica.says(/cannot listen on ::1:7001/);
    spawnSync('nsenter', ['--net', '--target', String(replica.child.pid), 'ip', 'link', 'set', 'lo', 'up']);
    await ready(replica);
  });
});

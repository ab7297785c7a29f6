import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cli, launch, start, temporaryFolder, until } from '../../../packages/test-support/cli';
import { lacks } from '../../../packages/test-support/programs';
import { freePort } from '../../../packages/transports/test/support/networks';
import { expectRefusal, get, ready, startCluster } from './support';

const urlOf = (port) => `ws://127.0.0.1:${port}`;

/** Three ports to join, and copies that have the same settings but for their address. */
async function planCopies() {
  const ports = [await freePort(), await freePort(), await freePort()];
  const env = { XSTATE_ELECT_JOIN: ports.map(urlOf).join(', '), XSTATE_ELECT_CLUSTER: '', XSTATE_ELECT_VOTERS: '' };
  const serve = (port, ...flags) =>
    Object.assign(start(['serve', ...flags], { env: { ...env, XSTATE_ELECT_ADDRESS: urlOf(port) } }), { port });
  return { ports, serve, cli: (...args) => cli(args, { env }) };
}

const health = async ({ port }) => JSON.parse((await get(port, '/healthz')).body).state;
const healthy = ({ port }) => until(async () => (await get(port, '/healthz')).status === 200);
const idOf = async (copy) => (await copy.says(/^ready: replica "(.*?)"/m))[1];
const json = async (running) => JSON.parse((await running).stdout);

describe('--join', () => {
  it('keeps a winner through a rolling deploy, and shows how the cluster stands', async () => {
    const { ports, serve, cli } = await planCopies();
    expect(await cli('status', '--timeout', '1s')).toMatchObject({
      code: 3,
      stdout: 'no cluster\n',
      stderr: expect.stringMatching(/^error: no quorum: no cluster has been found \(ws:.*refused/i),
    });
    const old = ports.map((port) => serve(port));
    await Promise.all(old.map(healthy));
    expect((await cli('elect', 'key')).code).toBe(0);

    const spare = serve(await freePort());
    await spare.says(/^ready: .* is a spare/m);
    const ids = await Promise.all(old.map(idOf));
    const standing = { epoch: 1, voters: ids.sort(), spares: [await idOf(spare)], tolerates: 1 };
    expect(await json(cli('status', '--json'))).toMatchObject(standing);
    expect((await cli('status')).stdout).toContain(`epoch 1, can take 1 more failure, spares: ${standing.spares}\n`);
    expect((await get(spare.port, '/metrics')).body).toMatch(
      /^\w+_voting 0$[\s\S]*^\w+_epoch 1$[\s\S]*^\w+_spares 1$[\s\S]*^\w+_tolerates 1$/m,
    );
    expectRefusal(await cli('replicas', 'remove', ids[0]), /chooses its own voters/);

    for (const [index, copy] of old.entries()) {
      // Each takes the port that has just been freed, as a name would lead to it.
      if (index > 0) await healthy(serve(old[index - 1].port));
      copy.child.kill('SIGTERM');
      expect((await copy.ended).code).toBe(0);
    }
    await spare.says(/seat.taken epoch=2[\s\S]*replicas.changed epoch=4 .* tolerates=1/);
    expect((await cli('elect', 'key')).code).toBe(1);
  });

  it('holds a deploy while a voter is silent, and is unhealthy while it stops', async () => {
    const { ports, serve } = await planCopies();
    const [a, b, c] = ports.map((port) => serve(port));
    await Promise.all([a, b, c].map(healthy));
    c.child.kill('SIGSTOP');
    const spare = serve(await freePort());
    await spare.says(/replicas.changed .* tolerates=0/);
    expect([(await get(spare.port, '/healthz')).status, await health(spare), await health(a)]).toEqual([
      503,
      'settling',
      'ready',
    ]);
    c.child.kill('SIGCONT');
    await healthy(spare);

    for (const copy of [b, c]) copy.child.kill('SIGSTOP');
    a.child.kill('SIGTERM');
    await until(async () => (await health(a)) === 'draining');
    expect((await get(a.port, '/healthz')).status).toBe(503);
    expect((await a.ended).code).toBe(0);
  });

  it('keeps its random id in --data', async () => {
    const port = await freePort();
    const flags = ['--join', urlOf(port), '--address', urlOf(port), '--voters', '1'];
    const args = ['serve', ...flags, '--data', join(temporaryFolder(), 'data')];
    const first = start(args);
    const id = await idOf(first);
    expect((await cli(['elect', 'key', '--join', urlOf(port)])).code).toBe(0);
    await first.kill('SIGTERM');
    expect(await idOf(start(args))).toBe(id);
    expect((await cli(['elect', 'key', '--join', urlOf(port)])).code).toBe(1);
  });

  it.skipIf(lacks('nats-server'))('takes a NATS server, and then needs no address', async () => {
    const port = await freePort();
    await launch('nats-server', ['-a', '127.0.0.1', '-p', String(port)]).says(/Server is ready/);
    const env = { XSTATE_ELECT_JOIN: `nats://127.0.0.1:${port}` };
    const [first, second] = [1, 2].map(() => start(['serve', '--voters', '2'], { env }));
    await Promise.all([first, second].map(ready));
    expect((await cli(['elect', 'key'], { env })).code).toBe(0);
    const third = await idOf(start(['serve', '--voters', '2'], { env }));
    await first.kill('SIGTERM');
    expect((await json(cli(['status', '--json'], { env }))).voters).toEqual([await idOf(second), third].sort());
    expect((await cli(['elect', 'key'], { env })).code).toBe(1);

    const listed = { XSTATE_ELECT_NATS: env.XSTATE_ELECT_JOIN, XSTATE_ELECT_CLUSTER: 'a' };
    const prefix = ['--nats-prefix', 'listed'];
    await ready(start(['serve', '--id', 'a', ...prefix], { env: listed }));
    await ready(start(['serve', '--id', 'b', ...prefix], { env }));
    const added = await cli(['replicas', 'add', 'b', ...prefix], { env: listed });
    expect(added).toMatchObject({ code: 0, stdout: 'epoch 1: the replicas are a, b\n' });
  });
});

describe('replicas', () => {
  it('adds and removes, says why it refuses, and the first list still leads to the cluster', async () => {
    const cluster = await startCluster();
    const replicas = (...args) => cluster.cli(['replicas', ...args]);
    expect((await cluster.cli(['elect', 'key'])).code).toBe(0);
    const urls = { d: urlOf(await freePort()), e: urlOf(await freePort()) };
    expectRefusal(await replicas('add', `d=${urls.d}`), /"d" at .* cannot be added/);
    expectRefusal(await replicas('remove', 'z'), /"z" is not in the list/);

    const [d, e] = ['d', 'e'].map((id) => cluster.serve(id, '--join', urlOf(cluster.ports.a), '--address', urls[id]));
    await Promise.all([d, e].map(ready));
    expect(await replicas('add', `d=${urls.d}`, `e=${urls.e}`)).toMatchObject({
      code: 0,
      stdout: 'epoch 1: the replicas are a, b, c, d, e\n',
    });
    expect(await json(replicas('remove', 'a,b', '--json'))).toEqual({ epoch: 2, voters: ['c', 'd', 'e'] });
    await cluster.replicas.c.says(/replicas.changed epoch=2 voters=\["c","d","e"\] spares=\[\] tolerates=1/);
    await Promise.all(['a', 'c'].map((id) => cluster.replicas[id].kill()));
    expect((await cluster.cli(['elect', 'key'])).code).toBe(1);
    expectRefusal(await replicas('remove', 'd'), /would leave no live quorum/);
  });

  it('recovers only without a quorum, and only with --yes', async () => {
    const cluster = await startCluster();
    const run = (...args) => cli([...args, '--join', urlOf(cluster.ports.a)]);
    expectRefusal(await run('replicas', 'recover', '--yes'), /nothing to recover: .* is a quorum/);
    await cluster.replicas.c.kill();
    expect((await run('elect', 'key')).code).toBe(0);
    await cluster.replicas.b.kill();
    expect(await run('replicas', 'recover')).toMatchObject({
      code: 2,
      stdout: expect.stringMatching(/replicas: a\nLeft out: b, c\n.* is lost[\s\S]*first 5s/),
      stderr: 'error: nothing was changed: give --yes to recover\n',
    });
    expect(await run('status')).toMatchObject({
      code: 3,
      stdout: expect.stringContaining('no quorum: 1 of 3 replicas vote, 2 needed\nepoch 0, spares: none'),
    });
    expect(await json(run('replicas', 'recover', '--wait', '500ms', '--yes', '--json'))).toEqual({
      epoch: 1,
      voters: ['a'],
      lost: ['b', 'c'],
      hasState: true,
      wait: 500,
      recovered: true,
    });
    expect((await cluster.cli(['elect', 'key'])).code).toBe(1);
  });
});

import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { launch, until } from '../../../packages/test-support/cli';
import { lacks } from '../../../packages/test-support/programs';
import { freePort } from '../../../packages/transports/test/support/networks';
import { expectRefusal, get, jsonLines, planCluster, ready, startCluster } from './support';

const electCode = async (cluster, ...args) => (await cluster.cli(['elect', ...args])).code;

describe('serve', () => {
  it('is unhealthy and says whom it awaits, until the cluster forms', async () => {
    const cluster = await planCluster();
    const a = cluster.serve('a', '--json');
    await a.says(/"waiting"/);
    const waiting = await get(cluster.ports.a, '/healthz');
    expect([waiting.status, JSON.parse(waiting.body).waitingFor, a.stdout]).toEqual([503, ['b', 'c'], '']);

    cluster.serve('b');
    cluster.serve('c');
    await until(() => expect(jsonLines(a.stdout)).toEqual([{ type: 'ready', id: 'a', cluster: expect.any(String) }]));
    expect((await get(cluster.ports.a, '/healthz')).status).toBe(200);
    expect((await get(cluster.ports.a, '/other')).status).toBe(404);
    expect(jsonLines(a.stderr)).toContainEqual({ time: expect.any(String), type: 'peer.connected', peer: 'b' });
  });

  it('reports its keys and peers as Prometheus metrics', async () => {
    const cluster = await startCluster();
    const metrics = async () => (await get(cluster.ports.a, '/metrics')).body;
    expect(await metrics()).toMatch(/^xstate_elect_voting 1$[\s\S]*^xstate_elect_keys 0$/m);
    await cluster.replicas.c.kill();
    await cluster.cli(['elect', 'key']);
    await until(async () => expect(await metrics()).toContain('xstate_elect_peer_connected{peer="c"} 0\n'));
    await cluster.replicas.a.says(/replicas.changed epoch=0 voters=\["a","b","c"\] spares=\[\] tolerates=0/);
    await until(async () => expect(await metrics()).toContain('xstate_elect_tolerates 0\n'));
    expect(await metrics()).toMatch(/^xstate_elect_keys 1$[\s\S]*^xstate_elect_peer_connected\{peer="b"\} 1$/m);
    expect(await metrics()).toMatch(/^xstate_elect_events_total\{type="peer.disconnected"\} [1-9]/m);
    expect(await metrics()).toMatch(/^(# HELP \w+ .+\n# TYPE \w+ \w+\n(\w+(\{\w+="[^"]*"\})? [\d.]+\n)+\n?)+$/);
    expect(await metrics()).toMatch(/^xstate_elect_replicas 3$[\s\S]*^xstate_elect_quorum 2$/m);
    expect(await metrics()).toContain('xstate_elect_events_total{type="cluster.changed"} 0\n');
    expect((await metrics()).match(/(?<=^# TYPE ).*/gm)).toEqual([
      'xstate_elect_voting gauge',
      'xstate_elect_replicas gauge',
      'xstate_elect_quorum gauge',
      'xstate_elect_epoch gauge',
      'xstate_elect_spares gauge',
      'xstate_elect_tolerates gauge',
      'xstate_elect_keys gauge',
      'xstate_elect_entities gauge',
      'xstate_elect_singletons gauge',
      'xstate_elect_shards gauge',
      'xstate_elect_shards_hosted gauge',
      'xstate_elect_peer_connected gauge',
      'xstate_elect_events_total counter',
      'process_resident_memory_bytes gauge',
      'process_cpu_seconds_total counter',
    ]);
  });

  it('exits 0 on SIGTERM, and remembers the winner after all replicas restart with their data', async () => {
    const cluster = await startCluster({ durable: true });
    expect(await electCode(cluster, 'key')).toBe(0);
    for (const replica of Object.values(cluster.replicas)) {
      replica.child.kill('SIGTERM');
      expect((await replica.ended).code).toBe(0);
    }
    await cluster.serveAll();
    expect(await electCode(cluster, 'key')).toBe(1);
  });

  it.each([
    ['in memory', false],
    ['with wiped disks', true],
  ])('remembers the winner through a rolling restart %s', async (_, durable) => {
    const cluster = await startCluster({ durable });
    expect(await electCode(cluster, 'key')).toBe(0);
    for (const id of cluster.ids) {
      await cluster.replicas[id].kill();
      rmSync(join(cluster.folder, id), { recursive: true, force: true });
      await ready(cluster.serve(id));
    }
    expect(await electCode(cluster, 'key')).toBe(1);
  });

  it('founds a cluster with only a quorum on --bootstrap, and reports the flag when it is left in', async () => {
    const cluster = await planCluster({ durable: true });
    await Promise.all(['a', 'b'].map((id) => ready(cluster.serve(id, '--bootstrap'))));
    expect(await electCode(cluster, 'key')).toBe(0);
    await ready(cluster.serve('c', '--bootstrap'));
    await cluster.replicas.c.says(/bootstrap.refused/);
    await cluster.replicas.a.kill();
    expect(await electCode(cluster, 'key')).toBe(1);
  });

  it('refuses a port or a directory that is in use, and the first replica goes on', async () => {
    const cluster = await startCluster({ durable: true });
    const again = (...flags) => cluster.cli(['serve', '--id', 'a', '--data', join(cluster.folder, 'a'), ...flags]);
    expectRefusal(await again(), new RegExp(`127.0.0.1:${cluster.ports.a}: the port is in use`));
    expectRefusal(await again('--cluster', `a=ws://127.0.0.1:${await freePort()}`), /data directory .* in use/);
    await cluster.replicas.b.kill();
    expect(await electCode(cluster, 'key')).toBe(0);
  });

  it('refuses every command that has the wrong secret, protocol or list', async () => {
    const cluster = await startCluster({ env: { XSTATE_ELECT_SECRET: 'open sesame' } });
    for (const args of [
      ['elect', 'k'],
      ['name', 'p', '--size', '1'],
      ['run', 'k', 'true'],
      ['watch', 'k'],
      ['status'],
    ]) {
      const { code, stderr } = await cluster.cli(args, { env: { XSTATE_ELECT_SECRET: 'open barley' } });
      expect([args, code, stderr]).toEqual([args, 2, expect.stringMatching(/^error: .*secret.*\n$/)]);
    }
    expectRefusal(await cluster.cli(['elect', 'k', '--protocol', 'paper']), /protocol/);
    expectRefusal(await cluster.cli(['elect', 'k', '--cluster', `a=ws://127.0.0.1:${cluster.ports.a}`]), /list/);

    const file = join(cluster.folder, 'secret');
    writeFileSync(file, '\ufeffopen sesame\r\n');
    const fromFile = await cluster.cli(['elect', 'k', '--secret-file', file], { env: { XSTATE_ELECT_SECRET: 'no' } });
    expect(fromFile.code).toBe(0);
  });

  it('logs the refusal of one replica, and goes on with the others', async () => {
    const cluster = await planCluster();
    await Promise.all(['a', 'b'].map((id) => ready(cluster.serve(id, '--bootstrap'))));
    await ready(cluster.serve('c', '--cluster', `c=ws://127.0.0.1:${cluster.ports.c}`));
    const watcher = cluster.start(['watch', 'k']);
    await watcher.says(/no leader/);
    await watcher.says(/peer\.refused peer=c .*list/);
  });

  it('reads a secret file in UTF-16, as Windows PowerShell writes it', async () => {
    const cluster = await startCluster({ env: { XSTATE_ELECT_SECRET: 'open sésame' } });
    const file = join(cluster.folder, 'secret');
    const littleEndian = Buffer.from('\ufeffopen sésame\r\n', 'utf16le');
    for (const [key, bytes] of Object.entries({ littleEndian, bigEndian: Buffer.from(littleEndian).swap16() })) {
      writeFileSync(file, bytes);
      expect(await electCode(cluster, key, '--secret-file', file)).toBe(0);
    }
  });

  it.skipIf(lacks('openssl'))('speaks TLS to those who trust its certificate', async () => {
    const cluster = await planCluster({ scheme: 'wss' });
    const [cert, key] = ['cert.pem', 'key.pem'].map((name) => join(cluster.folder, name));
    const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=replica -addext subjectAltName=IP:127.0.0.1';
    execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' });
    expectRefusal(await cluster.cli(['serve', '--id', 'a', '--tls-cert', key, '--tls-key', cert]), /cannot be used/);
    await cluster.serveAll('--tls-cert', cert, '--tls-key', key, '--tls-ca', cert);
    expectRefusal(await cluster.cli(['elect', 'key']), /certificate/);
    expect(await electCode(cluster, 'key', '--tls-ca', cert)).toBe(0);
  });

  it.skipIf(lacks('nats-server'))('works through NATS, with the credentials in the URL', async () => {
    const [port, health] = [await freePort(), await freePort()];
    const nats = launch('nats-server', ['-a', '127.0.0.1', '-p', String(port), '--user', 'me', '--pass', 'p@ss']);
    await nats.says(/Server is ready/);
    const url = `nats://me:p%40ss@127.0.0.1:${port}`;
    const cluster = await planCluster({ env: { XSTATE_ELECT_CLUSTER: 'a,b,c' } });
    const listens = (id) => (id === 'a' ? ['--listen', String(health)] : []);
    await Promise.all(cluster.ids.map((id) => ready(cluster.serve(id, '--nats', url, ...listens(id)))));
    expect([await electCode(cluster, '*.>', '--nats', url), await electCode(cluster, '*.>', '--nats', url)]).toEqual([
      0, 1,
    ]);
    expect(await electCode(cluster, 'key', '--nats', url, '--nats-prefix', 'other', '--timeout', '1s')).toBe(3);
    expect((await get(health, '/healthz')).status).toBe(200);

    const refused = await cluster.cli(['elect', 'key', '--nats', url.replace('p%40ss', 'guess')]);
    expectRefusal(refused, /authoriz/i);
    expect(refused.stderr).not.toContain('guess');
    cluster.replicas.a.child.kill('SIGTERM');
    expect((await cluster.replicas.a.ended).code).toBe(0);
  });
});

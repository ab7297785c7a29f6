import { connect } from '@nats-io/transport-node';
import { describe, expect, it, onTestFinished } from 'vitest';
import { until } from '../../test-support/cli';
import { lacks } from '../../test-support/programs';
import { elect, lead, stopProcessor, whenReady } from '../../xstate-elect/src/index';
import { natsTransport } from '../../xstate-elect/src/nats';
import { transportChecks } from '../src/conformance';
import { freePort, natsServer, running } from './support/networks';
import { startProgram } from './support/programs';
import { request } from './support/raw-peer';

const start = (id, options, replicas = ['a']) => running({ id, replicas, transport: natsTransport(options) });
const wins = async (processor, key = 'k') => (await elect(processor, { key, timeout: 30_000 })).won;

async function connection(servers, options = {}) {
  const made = await connect({ servers, ...options });
  onTestFinished(() => made.close());
  return made;
}

describe.skipIf(lacks('nats-server'))('natsTransport', () => {
  it('waits for a server that starts later, and outlives its restart', async () => {
    const port = await freePort();
    const [a, guest] = ['a', 'g'].map((id) => start(id, { servers: `nats://127.0.0.1:${port}` }));
    await until(() => expect(a.reasons()).toEqual(['cannot connect: connection refused']));
    const server = await natsServer({ port });
    expect(await wins(guest)).toBe(true);
    await server.kill();
    await until(() => guest.events.some(({ type }) => type === 'peer.disconnected'));
    await natsServer({ port });
    expect([await wins(guest), await wins(guest, 'another')]).toEqual([false, true]);
  });

  it("keeps clusters apart by prefix on the user's connection, and leaves that open", async () => {
    const shared = await connection((await natsServer()).url);
    const processors = ['app', 'app.a'].flatMap((prefix) =>
      ['a', 'g'].map((id) => start(id, { connection: shared, prefix })),
    );
    expect([await wins(processors[1]), await wins(processors[3]), await wins(processors[0])]).toEqual([
      true,
      true,
      false,
    ]);
    await Promise.all(processors.map(stopProcessor));
    await expect(shared.request('app.a.g.ping')).rejects.toThrow('no responders');
  });

  it("fails when the user's connection closes", async () => {
    const shared = await connection((await natsServer()).url);
    const a = start('a', { connection: shared });
    await whenReady(a);
    await shared.close();
    await until(() => expect(a.reasons('failed')).toEqual(['cannot use NATS: connection closed']));
    await expect(whenReady(start('a', { connection: shared }))).rejects.toThrow(/cannot use NATS: .*closed/);
  });

  it('splits what is larger than max_payload', async () => {
    const transport = natsTransport({ servers: (await natsServer({ config: 'max_payload: 4096' })).url });
    await transportChecks.find(({ name }) => name.includes('2 MB')).run(() => ({ transport: () => transport }));
  });

  it('fails the later of two processes with one id, before a replica has voted', async () => {
    const servers = (await natsServer()).url;
    const [a, guest] = ['a', 'g'].map((id) => start(id, { servers }));
    expect(await wins(guest)).toBe(true);
    await expect(wins(start('a', { servers }))).rejects.toThrow('the id "a" is already in use by another live process');
    const twin = start('g', { servers });
    await until(() => expect(twin.reasons('failed')).toEqual(['the id "g" is already in use by another live process']));
    expect([await wins(a, 'x'), await wins(guest, 'y')]).toEqual([true, true]);
  });

  it('takes credentials from the URL, and never repeats them', async () => {
    const { port } = await natsServer({ config: 'authorization { user: me, password: "p@ss" }' });
    expect(await wins(start('a', { servers: `nats://me:p%40ss@127.0.0.1:${port}` }))).toBe(true);
    const wrong = start('g', { servers: `nats://me:hunter2@127.0.0.1:${port}` });
    await expect(whenReady(wrong)).rejects.toThrow(/^replica "a" refused: cannot use NATS: Authorization Violation$/);
  });

  it('names a subject that it may not use', async () => {
    const config = 'authorization { users: [{ user: me, password: p, permissions: { publish: "other.>" } }] }';
    const { port } = await natsServer({ config });
    const guest = start('g', { servers: `nats://me:p@127.0.0.1:${port}` });
    await expect(whenReady(guest)).rejects.toThrow(/Permissions Violation for Publish to "xstate-elect\./);
  });

  it('reports what is malformed, and goes on', async () => {
    const servers = (await natsServer()).url;
    const a = start('a', { servers });
    await whenReady(a);
    const raw = await connection(servers);
    const subjects = ['%.frame', 'x.frame', 'x.other', 'x.part-00000000-0-9999999999'];
    for (const subject of subjects) raw.publish(`xstate-elect.a.${subject}`, '{');
    for (const offset of [0, 2]) raw.publish(`xstate-elect.a.x.part-00000000-${offset}-3`, '[');
    await until(() =>
      expect(a.reasons()).toEqual([
        'a subject names no sender',
        'a frame is not JSON',
        'a subject of an unknown kind',
        'a message is larger than the limit of 8388608 bytes',
        'a part of a frame is missing',
      ]),
    );
    expect(await wins(a)).toBe(true);
  });

  it('stops queueing past the limit, and sends again once NATS has read', async () => {
    const servers = (await natsServer()).url;
    const a = start('a', { servers });
    await whenReady(a);
    const put = request('pool', 'p', { size: 16_384, put: [...Array(16_384).keys()] });
    const reads = Array(300).fill(request('pool', 'p', { size: 16_384 }));
    (await connection(servers)).publish('xstate-elect.a.x.frame', JSON.stringify([put, ...reads]));
    await until(() => a.reasons().includes('not sent: NATS has left more than the limit of 16777216 bytes unread'));
    expect(await wins(start('g', { servers }))).toBe(true);
  });

  it.each(['SIGKILL', 'SIGSTOP'])('lets Node exit after a stop, though the server has had %s', async (signal) => {
    const server = await natsServer();
    const replica = startProgram('replica', { id: 'a', replicas: ['a'], servers: server.url });
    await replica.says(/ready/);
    server.child.kill(signal);
    await replica.kill('SIGTERM');
    expect(await replica.ended).toMatchObject({ code: 0, stderr: '' });
  });

  it('gets the last words of a process that then exits by itself', async () => {
    const servers = (await natsServer()).url;
    const a = start('a', { servers });
    const { ended } = startProgram('last-words', { replicas: ['a'], servers });
    expect(await ended).toMatchObject({ code: 0, stdout: 'led\n' });
    expect(await lead(a, { key: 'k' }, () => 'next')).toBe('next');
  });
});

it.each([
  [{}, 'needs either servers or a connection'],
  [{ servers: [] }, 'the list of NATS servers is empty'],
  [{ servers: 'http://me:hunter2@127.0.0.1' }, /^a NATS server must look like nats:\/\/host:port$/],
  [{ connection: {} }, 'must be a NATS connection'],
  [{ servers: '127.0.0.1:1', prefix: 'app.*' }, 'the prefix must look like'],
])('natsTransport rejects %o', (options, message) => {
  expect(() => natsTransport(options)).toThrow(message);
});

import { execFileSync } from 'node:child_process';
import dns from 'node:dns';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { temporaryFolder, until } from '../../test-support/cli';
import { lacks } from '../../test-support/programs';
import { elect } from '../../xstate-elect/src/index';
import { webSocketTransport } from '../src/websocket';
import { addressesOf, bare, certificate, freePort, listening, relay, running } from './support/networks';
import { startAfter } from './support/programs';
import { greet } from './support/raw-peer';

const start = (id, addresses, options = {}) => bare(webSocketTransport(options), id, addresses);

async function replicaAt(address, options = {}) {
  const replica = start('a', { a: address }, options);
  await until(() => replica.of('claimed').length > 0);
  return replica;
}

/** Stands in for the resolver, so that no query leaves this machine. */
function failLookups(code) {
  const lookup = vi.spyOn(dns, 'lookup').mockImplementation((...details) => {
    setImmediate(details.at(-1), Object.assign(new Error(`getaddrinfo ${code}`), { code }));
  });
  onTestFinished(() => lookup.mockRestore());
  return lookup;
}

describe('a replica that cannot be reached', () => {
  const REFUSED = 'the connection was refused: nothing listens at its address';

  it.skipIf(lacks('openssl')).each([
    ['ws', 'wss', '', 'it does not use TLS, so its address needs ws://, not wss://'],
    ['wss', 'ws', '', 'it hung up without an HTTP answer: if it uses TLS, its address needs wss://'],
    ['ws', 'ws', '/wrong', 'it answered HTTP 404 and opened no WebSocket: check the path in its address'],
    ['wss', 'wss', '', expect.stringMatching(/^its certificate is not trusted: self.signed certificate/)],
  ])('at %s:// is explained to a guest that dials %s://…%s', async (actual, dialled, path, reason) => {
    const host = `127.0.0.1:${await freePort()}`;
    await replicaAt(`${actual}://${host}`, actual === 'wss' ? { tls: certificate() } : {});
    const guest = start('g', { a: `${dialled}://${host}${path}` });
    await until(() => expect(guest.of('disconnected')).toEqual([{ type: 'disconnected', peer: 'a', reason }]));
  });

  it('is reported once for each cause, however often it is dialled', async () => {
    const port = await freePort();
    const lookup = failLookups('ENOTFOUND');
    const guest = start('g', { a: `ws://localhost:${port}` });
    await until(() => lookup.mock.calls.length > 3);
    lookup.mockRestore();
    await until(() => expect(guest.reasons('disconnected')).toEqual(['its host name is unknown', REFUSED]));
    await replicaAt(`ws://127.0.0.1:${port}`);
    await until(() => expect(guest.events.at(-1)).toEqual({ type: 'connected', peer: 'a' }));
  });

  it('is reported once, with the cause, when its connection goes silent', async () => {
    const port = await freePort();
    await replicaAt(`ws://127.0.0.1:${port}`);
    const link = await relay(port);
    const guest = start('g', { a: `ws://127.0.0.1:${link.port}` }, { heartbeat: 100 });
    await until(() => guest.of('connected').length > 0);
    link.freeze();
    await until(() => expect(guest.reasons('disconnected')).toEqual(['disconnected: 3 heartbeats unanswered']));
  });
});

it('takes an address in any letter case', async () => {
  const port = await freePort();
  await replicaAt(`WS://LocalHost:${port}`, { listen: { host: 'LOCALHOST' } });
  const guest = start('g', { a: ` Ws://LOCALHOST:${port} ` });
  await until(() => guest.of('connected').length > 0);
});

it.skipIf(lacks('openssl'))('connects at the first try and stays connected, at a round trip of 1.6 s', async () => {
  const [port, tls] = [await freePort(), certificate()];
  const options = { tls, heartbeat: 250 };
  const replica = await replicaAt(`wss://127.0.0.1:${port}`, options);
  const guest = start('g', { a: `wss://127.0.0.1:${(await relay(port, 1600)).port}` }, options);
  await until(() => guest.events.length > 0);
  guest.send(['a'], 'there');
  await until(() => replica.of('received').length > 0, 10_000);
  replica.send(['g'], 'back');
  await until(() => expect(guest.events.map(({ type }) => type)).toEqual(['connected', 'received']));
});

describe('listening', () => {
  it.skipIf(lacks('netns', 'nsenter'))('waits for an address that the machine gets later', async () => {
    const settings = { id: 'a', replicas: { a: 'ws://10.0.0.1:7001' }, secret: 's' };
    const replica = startAfter('ip link set lo up', 'replica', settings, ['unshare', '--net']);
    await replica.says(/cannot listen on 10.0.0.1:7001: this machine does not have that address/);
    execFileSync('nsenter', [
      '--net',
      '--target',
      `${replica.child.pid}`,
      ...'ip address add 10.0.0.1 dev lo'.split(' '),
    ]);
    await replica.says(/ready/);
  });

  it.each([
    ['ENOTFOUND', ['claiming', 'dropped', 'failed']],
    ['EAI_AGAIN', ['claiming', 'dropped']],
  ])('after a minute of %s for its own name has sent %j', async (code, types) => {
    const addresses = { a: `ws://localhost:${await freePort()}` };
    failLookups(code);
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    const replica = start('a', addresses);
    for (let second = 0; second < 60; second++) {
      await new Promise(setImmediate);
      await vi.advanceTimersByTimeAsync(1000);
    }
    expect(replica.events.map(({ type }) => type)).toEqual(types);
  });

  it('names the answer of an app that has no replica at that path', async () => {
    const port = await listening(createServer((_, response) => response.end('my app')));
    const guest = start('g', { a: `ws://127.0.0.1:${port}` });
    await until(() => expect(guest.reasons('disconnected')).toEqual([expect.stringContaining('HTTP 200')]));
  });
});

it('turns guests away when descriptors run short, and rewrites its log with none left', async () => {
  const [replicas, data] = [await addressesOf(['a']), temporaryFolder()];
  const replica = startAfter('ulimit -n 64', 'replica', { id: 'a', replicas, data });
  await replica.says(/ready/);
  const worker = running({ replicas, transport: webSocketTransport() });
  const wins = async (key) => (await elect(worker, { key, timeout: 30_000 })).won;
  expect(await wins('first')).toBe(true);
  const guests = [];
  do guests.push(await greet(replicas.a, undefined, { from: `guest ${guests.length}` }));
  while (guests.at(-1).answer.type === 'welcome');
  expect(guests.at(-1).answer.reason).toBe('it has too few file descriptors left for another guest');

  const idle = Array.from({ length: 40 }, () => connect(new URL(replicas.a).port, '127.0.0.1').resume());
  await Promise.any(idle.map((socket) => once(socket, 'close')));
  const file = () => statSync(join(data, 'replica.log')).ino;
  const before = file();
  for (let batch = 0; file() === before; batch++) {
    const keys = Array.from({ length: 50 }, (_, index) => `${batch} ${index}`.padEnd(900, '-'));
    expect(await Promise.all(keys.map(wins))).not.toContain(false);
  }
  expect(await wins('last')).toBe(true);

  for (const socket of [...idle, ...guests.map((guest) => guest.socket)]) socket.destroy?.() ?? socket.close();
  await until(async () => (await greet(replicas.a, undefined, { from: 'later' })).answer.type === 'welcome');
});

import { once } from 'node:events';
import { createServer, request as httpRequest } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { connect, createServer as createTcpServer } from 'node:net';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { until } from '../../test-support/cli';
import { lacks } from '../../test-support/programs';
import { elect, InvalidInputError, lead, stopProcessor, whenReady } from '../../xstate-elect/src/index';
import { webSocketTransport } from '../../xstate-elect/src/node';
import { addressesOf, certificate, freePort, listening, running } from './support/networks';
import { startProgram } from './support/programs';
import { dial, greet, ping, request } from './support/raw-peer';

const start = (id, replicas, options = {}) => running({ id, replicas, transport: webSocketTransport(options) });
const wins = async (processor, key = 'k') => (await elect(processor, { key, timeout: 30_000 })).won;
const saw = (processor, type, peer) =>
  until(() => processor.events.some((event) => event.type === type && event.peer === peer));

async function lone(options = {}) {
  const replicas = await addressesOf(['a']);
  const a = start('a', replicas, options);
  await until(async () => (await dial(replicas.a)).socket.terminate());
  return { a, replicas };
}

describe('a cluster', () => {
  it('elects one of 20 guests that started before the replicas, and again after each replica restarts', async () => {
    const replicas = await addressesOf(['a', 'b', 'c']);
    const guests = Array.from({ length: 20 }, () => start(undefined, replicas));
    const winners = async (key) => (await Promise.all(guests.map((guest) => wins(guest, key)))).filter(Boolean);
    const first = winners('first');
    for (const replica of ['c', 'a', 'b'].map((id) => start(id, replicas))) {
      expect(await first).toHaveLength(1);
      await whenReady(replica);
      await stopProcessor(replica);
      await whenReady(start(replica.id, replicas));
    }
    expect(await winners('second')).toHaveLength(1);
    expect(await wins(start(undefined, replicas), 'first')).toBe(false);
  });

  it('finds a frozen replica by heartbeat, and connects again when it wakes', async () => {
    const replicas = await addressesOf(['a']);
    const replica = startProgram('replica', { id: 'a', replicas });
    const guest = start('g', replicas, { heartbeat: 100 });
    await whenReady(guest);
    guest.events.length = 0;
    replica.child.kill('SIGSTOP');
    await saw(guest, 'peer.disconnected', 'a');
    expect(guest.reasons()).toContain('disconnected: 3 heartbeats unanswered');
    replica.child.kill('SIGCONT');
    expect(await wins(guest)).toBe(true);
  });

  it('drops a silent guest, and keeps a quiet one that answers', async () => {
    const { replicas } = await lone({ heartbeat: 200 });
    const quiet = await greet(replicas.a, undefined, { from: 'quiet' });
    await Object.assign(await greet(replicas.a), { answersPings: false }).closed;
    quiet.say([ping()]);
    expect(await quiet.next()).toMatchObject([{ verdict: 'ok' }]);
  });

  it('gets the last words of a process that then exits by itself, with a replica down', async () => {
    const replicas = await addressesOf(['a', 'b', 'c']);
    const [a, b, c] = ['a', 'b', 'c'].map((id) => start(id, replicas));
    await Promise.all([a, b, c].map(whenReady));
    c.stop();
    expect(await startProgram('last-words', { replicas }).ended).toMatchObject({ code: 0, stdout: 'led\n' });
    expect(await lead(a, { key: 'k' }, () => 'next')).toBe('next');
  });

  it('answers the requests of one frame in one frame', async () => {
    const peer = await greet((await lone()).replicas.a);
    peer.say(Array(100).fill(ping()));
    expect(await peer.next()).toHaveLength(100);
    expect(peer.socket.extensions).toBe('');
  });
});

describe('limits', () => {
  it('refuses a guest past maxGuests until one leaves', async () => {
    const { replicas } = await lone({ maxGuests: 1 });
    const [first, second] = [await greet(replicas.a), await greet(replicas.a, undefined, { from: 'second' })];
    expect(second.answer).toEqual({ type: 'refusal', reason: 'it serves its limit of 1 guests' });
    first.socket.close();
    await until(async () => (await greet(replicas.a, undefined, { from: 'second' })).answer.type === 'welcome');
  });

  it('disconnects a peer that does not read', async () => {
    const { a, replicas } = await lone({ heartbeat: 60_000 });
    const peer = await greet(replicas.a);
    peer.say([request('pool', 'p', { size: 16_384, put: [...Array(16_384).keys()] })]);
    await peer.next();
    peer.socket.pause();
    peer.say(Array(600).fill(request('pool', 'p', { size: 16_384 })));
    const reason = 'disconnected: it left more than the limit of 16777216 bytes unread';
    await until(() => expect(a.reasons()).toEqual([reason]));
    expect(await wins(start('g', replicas))).toBe(true);
  });

  it('makes room for a peer among more strangers than the limit', async () => {
    // Time stands still, so that it is not the handshake's deadline that drops them.
    const { a, replicas } = await lone();
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    const [firstSocket, firstStranger] = [connect(new URL(replicas.a).port, '127.0.0.1'), await dial(replicas.a)];
    const firstClosed = once(firstSocket.resume(), 'close');
    for (let count = 0; count < 1024; count++) await dial(replicas.a);
    await firstStranger.closed;
    expect(a.reasons()).toEqual(['disconnected: more than the limit of 1024 connections await a handshake']);
    for (let count = 0; count < 1024; count++) {
      const socket = connect(new URL(replicas.a).port, '127.0.0.1').resume();
      await once(socket, 'connect');
    }
    await firstClosed;
    expect((await greet(replicas.a)).answer.type).toBe('welcome');
  });
});

describe('listening', () => {
  it('listens apart from its address, behind a proxy', async () => {
    const port = await freePort();
    const proxy = createTcpServer((socket) => {
      const onward = connect(port, '127.0.0.1').on('error', () => socket.destroy());
      socket.on('error', () => onward.destroy());
      socket.pipe(onward).pipe(socket);
    });
    const outer = `ws://127.0.0.1:${await listening(proxy)}`;
    start('a', { a: `${outer}/outer` }, { listen: { host: '127.0.0.1', port }, path: '/inner' });
    expect(await wins(start('g', { a: `${outer}/inner` }))).toBe(true);
    const lost = start('h', { a: `${outer}/outer` });
    const reason = 'it answered HTTP 404 and opened no WebSocket: check the path in its address';
    await until(() => expect(lost.reasons()).toEqual([reason]));
  });

  it("shares the user's server with their own WebSockets, and leaves it as it was", async () => {
    const server = createServer((_, response) => response.end('page'));
    new WebSocketServer({ server }).on('connection', (socket) => socket.send('chat'));
    const address = `127.0.0.1:${await listening(server)}`;
    const replicas = { a: `ws://${address}/elect` };
    const hooks = () => [server.emit, server.listeners('upgrade'), server.listeners('listening')];
    const before = hooks();
    const a = start('a', replicas, { server });
    const theirs = async () => {
      const socket = new WebSocket(`ws://${address}/elect`);
      const [greeting] = await once(socket, 'message');
      socket.close();
      return [String(greeting), await (await fetch(`http://${address}`)).text()];
    };
    expect(await wins(start('g', replicas))).toBe(true);
    expect(await theirs()).toEqual(['chat', 'page']);
    await stopProcessor(a);
    expect(await theirs()).toEqual(['chat', 'page']);
    expect(hooks()).toEqual(before);
  });

  it("leaves an offer of HTTP/2 to the user's handler, with two copies of the package on the server", async () => {
    const server = createServer((incoming, response) => incoming.pipe(response));
    const port = await freePort();
    const clusters = ['one', 'two'].map((path) => ({ a: `ws://127.0.0.1:${port}/${path}` }));
    vi.resetModules();
    const copy = await import('../src/websocket');
    start('a', clusters[0], { server });
    running({ id: 'a', replicas: clusters[1], transport: copy.webSocketTransport({ server }) });
    server.listen(port, '127.0.0.1');
    onTestFinished(() => void server.close());
    expect(await Promise.all(clusters.map((replicas) => wins(start('g', replicas))))).toEqual([true, true]);
    const headers = { connection: 'Upgrade, close', upgrade: 'h2c' };
    const offer = httpRequest({ host: '127.0.0.1', port, method: 'POST', headers }).end('the body');
    const [response] = await once(offer, 'response');
    expect(String(await response.toArray())).toBe('the body');
  });

  it.skipIf(lacks('openssl'))("shares the user's HTTPS server", async () => {
    const tls = certificate();
    const server = createSecureServer(tls);
    const replicas = { a: `wss://127.0.0.1:${await listening(server)}` };
    start('a', replicas, { server });
    expect(await wins(start('g', replicas, { tls: { ca: tls.ca } }))).toBe(true);
  });
});

describe('bad settings', () => {
  it('names a port in use', async () => {
    const port = await listening(createServer());
    const a = start('a', { a: `ws://127.0.0.1:${port}`, ...(await addressesOf(['b'])) });
    await expect(whenReady(a)).rejects.toThrow(`cannot listen on 127.0.0.1:${port}: the port is already in use`);
    expect(a.reasons('failed')).toHaveLength(1);
  });

  it('lets the second copy of a lone replica win nothing before it finds its port in use', async () => {
    const { a, replicas } = await lone();
    expect(await wins(a)).toBe(true);
    await expect(wins(start('a', replicas))).rejects.toThrow('the port is already in use');
  });

  it.each([
    [['a'], {}, 'webSocketTransport needs the replicas as addresses by id'],
    [{ a: '127.0.0.1:7001' }, {}, 'the address of replica "a" must look like ws://host:port or wss://host:port'],
    [{ a: 'http://127.0.0.1:7001' }, {}, 'must look like ws://host:port'],
    [{ a: 'ws://127.0.0.1:99999' }, {}, 'must look like ws://host:port'],
    [{ a: 'ws://127.0.0.1:0' }, {}, 'must look like ws://host:port'],
    [{ a: 'ws://me:hunter2@127.0.0.1:7001' }, {}, /^the address of replica "a" must not hold a user name or password$/],
    [{ a: 'wss://127.0.0.1:7001' }, {}, 'needs a certificate: give tls: { cert, key }'],
    [{ a: 'ws://0.0.0.0:7001' }, {}, 'with no secret listens only on loopback, not on "0.0.0.0"'],
    [{ a: 'ws://127.0.0.1:7001' }, { listen: { host: '::' } }, 'with no secret listens only on loopback, not on "::"'],
  ])('fails on %o with %o', async (replicas, options, message) => {
    await expect(whenReady(start('a', replicas, options))).rejects.toThrow(message);
  });

  it("fails with no secret on a user's server that is open to the world", async () => {
    const server = Object.assign(createServer(), { address: () => ({ address: '::', port: 7001 }) });
    const a = start('a', await addressesOf(['a', 'b']), { server });
    server.emit('listening');
    await expect(whenReady(a)).rejects.toThrow('with no secret listens only on loopback, not on "::"');
  });

  it.each([
    [{ secret: '' }, 'the secret must be non-empty text'],
    [{ heartbeat: 0 }, 'the heartbeat must be from 10'],
    [{ listen: 7001 }, 'listen must be { host, port }'],
    [{ listen: { port: '7001' } }, 'the port to listen on'],
    [{ listen: {}, server: createServer() }, 'either server or listen'],
    [{ path: 'elect' }, 'the path must start with "/"'],
    [{ origins: ['https://app.example/'] }, 'with no path'],
    [{ maxGuests: -1 }, 'maxGuests must be a whole number'],
    [{ tls: { cert: './cert.pem', key: './key.pem' } }, 'PEM text, not paths'],
  ])('rejects the options %#', (options, message) => {
    expect(() => webSocketTransport(options)).toThrow(InvalidInputError);
    expect(() => webSocketTransport(options)).toThrow(message);
  });
});

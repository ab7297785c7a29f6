import dns from 'node:dns';
import { createServer } from 'node:http';
import { createServer as createTcpServer, isIP } from 'node:net';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { WebSocketServer } from 'ws';
import { until } from '../../test-support/cli';
import { lacks } from '../../test-support/programs';
import { webSocketTransport } from '../../xstate-elect/src/node';
import { webSocketTransport as pageTransport } from '../src/browser-websocket';
import { certificate, freePort, joining, listening, peersOf, relay } from './support/networks';
import { greet, nonce, proofOf, wrap } from './support/raw-peer';

const secret = 's';
const REFUSED = 'the connection was refused: nothing listens at its address';

afterEach(() => void vi.restoreAllMocks());

const resolveTo = (...ips) =>
  vi.spyOn(dns.promises, 'lookup').mockResolvedValue(ips.map((address) => ({ address, family: isIP(address) })));

async function candidate(id, address, { join = [], ...options } = {}) {
  const started = joining(webSocketTransport({ secret, ...options }), { id, address, join });
  await until(() => started.of('claimed').length > 0);
  return started;
}

async function lone(options = {}) {
  const port = await freePort();
  const address = `ws://127.0.0.1:${port}`;
  return { port, address, a: await candidate('a', address, options) };
}

const seeker = (join, options = {}) => joining(webSocketTransport({ secret, ...options }), { id: 'g', join });

const reasonsOf = ({ missing }) => missing.map(({ reason }) => reason);

describe('a name', () => {
  // Other systems have only one loopback address of IPv4.
  it.skipIf(process.platform !== 'linux')('stands for all the addresses that it has at the time', async () => {
    const port = await freePort();
    const at = (host) => `ws://${host}:${port}/elect`;
    const a = await candidate('a', at('127.0.0.1'), { join: [at('app.test'), at('127.0.0.1')] });
    await candidate('b', at('127.0.0.2'));
    resolveTo('127.0.0.1', '127.0.0.3', '127.0.0.3');
    const missing = [{ address: at('127.0.0.3'), reason: REFUSED }];
    expect(await a.find()).toEqual({ peers: peersOf({ a: at('127.0.0.1') }), missing });
    const lookup = resolveTo('127.0.0.1', '127.0.0.2');
    expect(await a.find()).toEqual({ peers: peersOf({ a: at('127.0.0.1'), b: at('127.0.0.2') }), missing: [] });
    expect(lookup).toHaveBeenLastCalledWith('app.test', { all: true });
  });

  it('is not missing in a family that its hosts do not listen in', async () => {
    const { port, address, a } = await lone();
    const guest = seeker([`ws://localhost:${port}`]);
    const whole = { peers: peersOf({ a: address }), missing: [] };
    expect(await guest.find()).toEqual(whole);
    resolveTo('::1', '127.0.0.1');
    expect(await guest.find()).toEqual(whole);
    a.stop();
    expect((await guest.find()).missing).toHaveLength(2);
  });

  it('is missing if it is unknown', async () => {
    resolveTo().mockRejectedValue(Object.assign(new Error('getaddrinfo'), { code: 'ENOTFOUND' }));
    const missing = [{ address: 'ws://app.test/', reason: 'its host name is unknown' }];
    expect(await seeker(['ws://app.test']).find()).toEqual({ peers: [], missing });
  });

  it('holds up nothing else if its lookup hangs, and is not looked up twice at once', async () => {
    const { port, address } = await lone();
    const answers = [];
    const lookup = resolveTo().mockImplementation(() => new Promise((resolve) => answers.push(resolve)));
    const guest = seeker([`ws://app.test:${port}`, address]);
    const first = await guest.find();
    expect(first.peers).toEqual(peersOf({ a: address }));
    expect(reasonsOf(first)).toEqual(['its host name could not be looked up in time']);
    const second = guest.find();
    answers[0]([{ address: '127.0.0.1', family: 4 }]);
    expect((await second).missing).toEqual([]);
    expect(lookup).toHaveBeenCalledTimes(1);
  });

  it('is followed to 256 addresses at most', async () => {
    const { port, address } = await lone();
    resolveTo('127.0.0.1');
    const { peers, missing } = await seeker(
      Array.from({ length: 257 }, (_, at) => `ws://app.test:${port}/?${at}`),
    ).find();
    expect(peers).toEqual(peersOf({ a: address }));
    expect(reasonsOf({ missing }).filter((reason) => reason.includes('limit of 256 addresses'))).toHaveLength(1);
  });

  it.skipIf(lacks('openssl'))('is what a certificate is checked against, when finding and when dialling', async () => {
    const tls = certificate('DNS:app.test');
    const port = await freePort();
    const addresses = { a: `wss://127.0.0.1:${port}` };
    await candidate('a', addresses.a, { tls });
    resolveTo('127.0.0.1');
    const [right, wrong] = ['app', 'other'].map((name) =>
      seeker([`wss://${name}.test:${port}`], { tls: { ca: tls.ca } }),
    );
    expect(await right.find()).toEqual({ peers: peersOf(addresses), missing: [] });
    expect(reasonsOf(await wrong.find())).toEqual([expect.stringContaining('its certificate is not trusted')]);
    expect(reasonsOf(await seeker([`wss://app.test:${port}`]).find())).toEqual([expect.stringMatching(/self.signed/)]);
    for (const guest of [right, wrong]) guest.list(addresses);
    await until(() => right.of('connected').length > 0);
    await until(() =>
      expect(wrong.reasons('refused')).toEqual([expect.stringContaining('certificate is not trusted')]),
    );
  });
});

describe('an address', () => {
  it('is missing if it is silent, and found if it is slow but makes progress', async () => {
    const { port, address } = await lone();
    const silent = `ws://127.0.0.1:${await listening(createTcpServer((socket) => socket.resume()))}/`;
    const slow = `ws://127.0.0.1:${(await relay(port, 270)).port}`;
    const missing = [{ address: silent, reason: 'it does not answer' }];
    expect(await seeker([silent, slow]).find()).toEqual({ peers: peersOf({ a: address }), missing });
  });

  it('is missing if another process there has an id that was found already', async () => {
    const [first, second] = [await lone(), await lone()];
    const found = await seeker([first.address, second.address]).find();
    expect(found.peers).toEqual(peersOf({ a: first.address }));
    expect(reasonsOf(found)).toEqual(['the id "a" is already in use by another live process']);
  });

  it('is asked without harm to a live connection, and without room for guests', async () => {
    const { address, a } = await lone({ maxGuests: 1 });
    const guest = seeker([address]);
    guest.list({ a: address });
    await until(() => guest.of('connected').length > 0);
    expect((await guest.find()).peers).toHaveLength(1);
    a.send(['g'], 'still there');
    await until(() => guest.got().length > 0);
    expect(guest.events.map(({ type }) => type)).toEqual(['connected', 'found', 'received']);
    expect(a.of('dropped')).toEqual([]);
  });

  it('is found and reached from a page', async () => {
    // Node 20 has no WebSocket of its own.
    if (!globalThis.WebSocket) vi.stubGlobal('WebSocket', (await import('ws')).WebSocket);
    onTestFinished(() => void vi.unstubAllGlobals());
    const { address } = await lone();
    const page = joining(pageTransport({ secret }), { id: 'page', join: [address] });
    expect(await page.find()).toEqual({ peers: peersOf({ a: address }), missing: [] });
    page.list({ a: address });
    await until(() => page.of('connected').length > 0);
  });
});

describe('an inquiry', () => {
  const inquiry = { from: 'raw', to: 'raw', inquiry: true };

  it('is answered as the documented format says', async () => {
    const { address } = await lone();
    const { hello, challenge, answer } = await greet(address, secret, inquiry);
    const proof = proofOf(secret, 'listener', hello, challenge, 'a', address);
    expect(answer).toEqual({ type: 'welcome', id: 'a', address, proof });
  });

  it('learns nothing without the secret', async () => {
    const { address } = await lone();
    const { challenge, answer } = await greet(address, 'wrong', inquiry);
    const reason = 'its secret is not the one offered';
    expect([Object.keys(challenge), answer]).toEqual([['type', 'instance', 'nonce'], { type: 'refusal', reason }]);
    const missing = [{ address: `${address}/`, reason, isRefusal: true }];
    expect(await seeker([address], { secret: 'wrong' }).find()).toEqual({ peers: [], missing });
  });

  it.each([
    [
      'it did not prove that it holds the secret',
      (...said) => ({
        type: 'welcome',
        id: 'a',
        address: 'altered',
        proof: proofOf(secret, 'listener', ...said, 'a', 'real'),
      }),
    ],
    [
      'it runs a release that cannot be joined: upgrade it first',
      ({ to }) => ({ type: 'refusal', reason: `its replica list puts "a" at that address, not "${to}"` }),
    ],
  ])('finds nobody where %s', async (reason, answer) => {
    const server = createServer();
    new WebSocketServer({ server }).on('connection', async (socket) => {
      const peer = wrap(socket);
      const [hello, challenge] = [await peer.next(), { type: 'challenge', instance: nonce(), nonce: nonce() }];
      peer.say(challenge);
      await peer.next();
      peer.say(answer(hello, challenge));
    });
    const found = await seeker([`ws://127.0.0.1:${await listening(server)}`]).find();
    expect(found).toMatchObject({ peers: [], missing: [{ reason, isRefusal: true }] });
  });
});

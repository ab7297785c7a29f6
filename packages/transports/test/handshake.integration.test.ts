import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { inspect as show } from 'node:util';
import { describe, expect, it } from 'vitest';
import { WebSocketServer } from 'ws';
import { until } from '../../test-support/cli';
import { lacks } from '../../test-support/programs';
import { elect, RefusedError, whenReady } from '../../xstate-elect/src/index';
import { webSocketTransport } from '../../xstate-elect/src/node';
import { addressesOf, certificate, freePort, listening, running } from './support/networks';
import { dial, greet, helloOf, nonce, ping, proofOf, wrap } from './support/raw-peer';

const secret = 'correct horse battery staple';

async function lone(options = {}, scheme = 'ws') {
  const replicas = await addressesOf(['a'], scheme);
  const a = running({ id: 'a', replicas, transport: webSocketTransport({ secret, ...options }) });
  await until(() => dial(replicas.a, options.tls));
  return { a, replicas };
}

const guestOf = (replicas, options = {}, more = {}) =>
  running({ replicas, transport: webSocketTransport({ secret, ...options }), ...more });

async function refusalOf(processor) {
  const error = await elect(processor, { key: 'k', timeout: 30_000 }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(RefusedError);
  return error.message;
}

describe('the secret', () => {
  it.each([
    [secret, 'another', 'its secret is not the one offered'],
    [secret, undefined, 'it needs a secret, but was offered none'],
    [undefined, secret, 'it has no secret, but was offered one'],
  ])('refuses a replica with %s and a guest with %s', async (ours, theirs, reason) => {
    const { a, replicas } = await lone({ secret: ours });
    expect(await refusalOf(guestOf(replicas, { secret: theirs }))).toBe(`replica "a" refused: ${reason}`);
    expect(a.reasons()).toContain(`refused: ${reason}`);
  });

  it('is proved by the replica too, as the documented format says', async () => {
    const { replicas } = await lone();
    const { answer, hello, challenge } = await greet(replicas.a, secret);
    expect(answer).toEqual({ type: 'welcome', proof: proofOf(secret, 'listener', hello, challenge) });
  });

  it.each([
    ['another sender', (hello, challenge) => ['dialler', { ...hello, from: 'other' }, challenge]],
    ['another replica', (hello, challenge) => ['dialler', { ...hello, to: 'b' }, challenge]],
    ['another challenge', (hello, challenge) => ['dialler', hello, { ...challenge, nonce: nonce() }]],
    ['the other direction', (hello, challenge) => ['listener', hello, challenge]],
  ])('takes no proof that was made for %s', async (_, twist) => {
    const { replicas } = await lone();
    const [peer, hello] = [await dial(replicas.a), helloOf()];
    peer.say(hello);
    peer.say({ type: 'proof', proof: proofOf(secret, ...twist(hello, await peer.next())) });
    expect(await peer.next()).toEqual({ type: 'refusal', reason: 'its secret is not the one offered' });
  });

  it("trusts no listener that reflects the dialler's proof", async () => {
    const server = createServer();
    new WebSocketServer({ server }).on('connection', async (socket) => {
      const peer = wrap(socket);
      const hello = await peer.next();
      peer.say({ type: 'challenge', instance: hello?.instance, nonce: hello?.nonce });
      peer.say({ ...(await peer.next()), type: 'welcome' });
    });
    const guest = guestOf({ a: `ws://127.0.0.1:${await listening(server)}` });
    expect(await refusalOf(guest)).toBe('replica "a" refused: it did not prove that it holds the secret');
  });

  it('is in no frame, and in nothing that an inspector sees', async () => {
    const seen = [];
    const inspect = ({ event, snapshot, actorRef }) =>
      seen.push(show([event, snapshot, actorRef.logic?.config], { depth: 6, maxStringLength: null }));
    const replicas = await addressesOf(['a']);
    const a = running({ id: 'a', replicas, inspect, transport: webSocketTransport({ secret }) });
    await whenReady(a);
    const server = createServer();
    new WebSocketServer({ server }).on('connection', async (socket) => {
      socket.pause();
      const onward = (await until(() => dial(replicas.a))).socket.removeAllListeners('message');
      for (const [from, to] of [
        [socket, onward],
        [onward, socket],
      ]) {
        from.on('message', (data) => seen.push(String(data)) && to.send(String(data)));
      }
      socket.resume();
    });
    const guest = guestOf({ a: `ws://127.0.0.1:${await listening(server)}` }, {}, { inspect });
    expect((await elect(guest, { key: 'k' })).won).toBe(true);
    expect(seen.join()).toMatch(/"type":"proof"[\s\S]*type: 'received'/);
    expect(seen.filter((text) => text.includes(secret))).toEqual([]);
  });
});

describe('a peer that is set up differently', () => {
  it('is told of the wire version', async () => {
    const peer = await dial((await lone()).replicas.a);
    peer.say({ type: 'hello', wire: 2, all: 'else is new' });
    expect(await peer.next()).toEqual({ type: 'refusal', reason: 'its wire version is 1, not 2' });
  });

  it('is told of the protocol', async () => {
    const guest = guestOf((await lone()).replicas, {}, { protocol: 'paper' });
    expect(await refusalOf(guest)).toBe('replica "a" refused: its protocol is "fast", not "paper"');
  });

  it('is told of the replica list, as a guest and as a replica', async () => {
    const replicas = { ...(await lone()).replicas, ...(await addressesOf(['b'])) };
    expect(await refusalOf(guestOf(replicas))).toBe('replica "a" refused: its replica list is "a", not "a,b"');
    const b = guestOf(replicas, {}, { id: 'b' });
    await until(() => expect(b.reasons('peer.refused')).toEqual(['its replica list is "a", not "a,b"']));
  });

  it('is told where two long replica lists part', async () => {
    const ids = [...'1234'].map((digit) => `scheduler-${digit}.scheduler.production.svc`);
    const all = await addressesOf(['a', ...ids]);
    const without = (gone) => Object.fromEntries(Object.entries(all).filter(([id]) => id !== gone));
    guestOf(without(ids[3]), {}, { id: 'a' });
    const guest = guestOf(without(ids[2]));
    void whenReady(guest).catch(() => {});
    const reason = `its replica list is "…${ids[2]}", not "…${ids[3]}"`;
    await until(() => expect(guest.reasons('peer.refused')).toEqual([reason]));
  });

  it('is told when another replica is at the address', async () => {
    const guest = guestOf({ b: (await lone()).replicas.a });
    expect(await refusalOf(guest)).toBe('replica "b" refused: its replica list puts "a" at that address, not "b"');
  });
});

describe('an id', () => {
  it("is refused to a guest if it is a replica's", async () => {
    const replicas = await addressesOf(['a', 'b']);
    guestOf(replicas, {}, { id: 'a' });
    const guest = guestOf({ a: replicas.a }, {}, { id: 'b' });
    expect(await refusalOf(guest)).toMatch('its replica list holds "b", so no guest may take that id');
  });

  it('is refused to a second live guest, who gets it once the first has gone', async () => {
    const { replicas } = await lone();
    const first = guestOf(replicas, {}, { id: 'g' });
    await whenReady(first);
    const second = guestOf(replicas, {}, { id: 'g' });
    expect(await refusalOf(second)).toMatch('the id "g" is already in use by another live process');
    expect((await elect(first, { key: 'first' })).won).toBe(true);
    first.stop();
    await until(async () => (await elect(second, { key: 'second' })).won);
  });

  it('passes to a new process when its holder is silent', async () => {
    const { replicas } = await lone({ heartbeat: 60_000 });
    const dead = await greet(replicas.a, secret, { from: 'g' });
    dead.answersPings = false;
    expect((await greet(replicas.a, secret, { from: 'g' })).answer.type).toBe('welcome');
    await dead.closed;
  });

  it('passes at once to a new connection of the same process', async () => {
    const { replicas } = await lone();
    const old = await greet(replicas.a, secret);
    const renewed = await greet(replicas.a, secret, { instance: old.hello.instance });
    await old.closed;
    renewed.say([ping()]);
    expect(await renewed.next()).toMatchObject([{ verdict: 'ok' }]);
  });

  it("gives no vote to a replica's twin that is not at its address", async () => {
    const replicas = await addressesOf(['a', 'b']);
    const twin = guestOf(replicas, { listen: { port: await freePort() } }, { id: 'b' });
    const a = guestOf(replicas, {}, { id: 'a' });
    await until(() => a.events.some(({ type }) => type === 'waiting'));
    await Promise.all([whenReady(a), whenReady(guestOf(replicas, {}, { id: 'b' }))]);
    const reason = 'the id "b" is already in use by another live process';
    await until(() => expect(twin.reasons('peer.refused')).toContain(reason));
    expect(twin.getSnapshot().value).toBe('starting');
  });
});

describe('a page', () => {
  it.each([
    [{ secret: undefined }, 'http://localhost:5173', true],
    [{ secret: undefined }, 'http://[::1]:5173', true],
    [{ secret: undefined }, 'https://foreign.example', false],
    [{ secret: undefined }, 'http://127.0.0.1.foreign.example', false],
    [{ secret: undefined }, 'null', false],
    [{}, 'https://foreign.example', true],
    [{ origins: ['https://app.example'] }, 'https://app.example', true],
    [{ origins: ['HTTPS://App.Example'] }, 'https://app.example', true],
    [{ origins: ['https://app.example'] }, 'http://localhost:5173', false],
  ])('with %o and the origin %s is let in: %s', async (options, origin, isLetIn) => {
    const { replicas } = await lone(options);
    const outcome = await dial(replicas.a, { origin }).then(() => 'open', String);
    expect(outcome).toMatch(isLetIn ? 'open' : '403');
  });
});

describe.skipIf(lacks('openssl'))('TLS', () => {
  it('refuses a certificate that is not trusted, and takes one that is', async () => {
    const tls = certificate();
    const { replicas } = await lone({ tls }, 'wss');
    expect(await refusalOf(guestOf(replicas))).toMatch(/its certificate is not trusted: self.signed certificate/);
    expect((await elect(guestOf(replicas, { tls: { ca: tls.ca } }), { key: 'k' })).won).toBe(true);
  });
});

describe('strangers', () => {
  it('are dropped if they say nothing, while peers stay', async () => {
    const { a, replicas } = await lone();
    const peer = await greet(replicas.a, secret);
    const mute = connect(new URL(replicas.a).port, '127.0.0.1').resume();
    await Promise.all([once(mute, 'close'), (await dial(replicas.a)).closed]);
    expect(a.reasons()).toContain('no handshake within the limit of 5000 ms');
    peer.say([ping()]);
    expect(await peer.next()).toMatchObject([{ verdict: 'ok' }]);
  });
});

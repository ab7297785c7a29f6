import { describe, expect, it } from 'vitest';
import { until } from '../../test-support/cli';
import { webSocketTransport } from '../../xstate-elect/src/node';
import { addressesOf, freePort, joining, relay } from './support/networks';
import { greet } from './support/raw-peer';

const secret = 's';

async function candidate(id, options = {}, listener = undefined) {
  const { [id]: address } = await addressesOf([id]);
  const started = joining(webSocketTransport({ secret, ...options }), { id, address }, listener);
  await until(() => started.of('claimed').length > 0);
  return Object.assign(started, { address });
}

const guestOf = (id) => joining(webSocketTransport({ secret }), { id });

const connects = (asker, peer) =>
  until(() => expect(asker.of('connected')).toContainEqual({ type: 'connected', peer }));

const typesOf = ({ events }) => events.map(({ type }) => type);

const slowly = async ({ address }, roundTrip) =>
  `ws://127.0.0.1:${(await relay(Number(new URL(address).port), roundTrip)).port}`;

it('keeps a reply while the replier has only begun to dial the asker', async () => {
  const b = await candidate('b');
  const far = await slowly(b, 50);
  const a = await candidate('a', {}, ({ type }) => {
    if (type !== 'received') return;
    a.list({ b: far });
    a.send(['b'], 'reply');
  });
  b.list({ a: a.address });
  await connects(b, 'a');
  b.send(['a'], 'request');
  await until(() => expect(b.got()).toEqual(['reply']));
});

it('sends nothing that it kept to one that only dials in under a listed id', async () => {
  const [a, b] = [await candidate('a'), await candidate('b')];
  const twin = await greet(a.address, secret, { from: 'b', replica: true });
  a.list({ b: await slowly(b, 50) });
  a.send(['b'], 'request');
  await twin.closed;
  expect(twin.frames).toEqual([]);
});

it('never sends what it kept for a dial that was then refused', async () => {
  const [a, b, other] = [await candidate('a'), await candidate('b'), await candidate('other')];
  b.list({ a: a.address });
  await connects(b, 'a');
  a.list({ b: other.address });
  a.send(['b'], 'refused call');
  await until(() => a.of('refused').length > 0);
  a.list({ b: b.address });
  await connects(a, 'b');
  a.send(['b'], 'later call');
  await until(() => expect(b.got()).toEqual(['later call']));
});

it('takes a peer for gone, not for refusing, when another process has its address and both have join', async () => {
  const { b: address } = await addressesOf(['b']);
  const start = (input) => joining(webSocketTransport({ secret }), { join: [address], ...input });
  const [b, guest] = [start({ id: 'b', address }), start({ id: 'g' })];
  guest.list({ a: address });
  await until(() => expect(guest.reasons('disconnected')).toContain('another process has its address now'));
  expect([...guest.of('refused'), ...guest.of('dropped'), ...b.of('dropped')]).toEqual([]);
});

it('keeps its connection when the list is repeated, and sends its last message to a peer that it drops', async () => {
  const [a, b] = [await candidate('a'), await candidate('b')];
  a.list({ b: b.address });
  await connects(a, 'b');
  a.list({ b: b.address });
  a.send(['b'], 'last');
  a.list({});
  await until(() => expect(b.got()).toEqual(['last']));
  a.list({ b: b.address });
  await until(() => expect(typesOf(a)).toEqual(['claiming', 'claimed', 'connected', 'connected']));
  expect(typesOf(b)).toEqual(['claiming', 'claimed', 'received']);
});

it.each(['', 'host:3000', 'http://127.0.0.1:1', 'ws://127.0.0.1:1/#x'])(
  'reports a peer at %j as refused, once, and reaches it at a better address',
  async (address) => {
    const [a, guest] = [await candidate('a'), guestOf('g')];
    guest.list({ a: address });
    guest.list({ a: address });
    guest.send(['a'], 'lost');
    expect(guest.reasons('refused')).toEqual([expect.stringContaining('replica "a" must look like ws://host:port')]);
    guest.list({ a: a.address });
    await connects(guest, 'a');
  },
);

it('lets in an unlisted processor that may vote, though it has no room for guests', async () => {
  const [a, b, guest] = [await candidate('a', { maxGuests: 0 }), await candidate('b'), guestOf('g')];
  for (const asker of [b, guest]) asker.list({ a: a.address });
  await connects(b, 'a');
  await until(() => expect(guest.reasons('refused')).toEqual(['it serves its limit of 0 guests']));
});

it('counts those that may vote as guests, once there are 256 of them', async () => {
  const a = await candidate('a', { maxGuests: 1 });
  const enter = async (serial) => (await greet(a.address, secret, { from: `s${serial}`, replica: true })).answer.type;
  const answers = await Promise.all(Array.from({ length: 258 }, (_, serial) => enter(serial)));
  expect(answers.filter((type) => type !== 'welcome')).toEqual(['refusal']);
});

describe('its own address', () => {
  it('is listened for apart from it, with the listen option', async () => {
    const port = await freePort();
    const a = await candidate('a', { listen: { host: '127.0.0.1', port } });
    const guest = joining(webSocketTransport({ secret }), { id: 'g', join: [`ws://127.0.0.1:${port}`] });
    expect((await guest.find()).peers).toEqual([{ id: 'a', address: a.address }]);
  });

  it.each([
    [{ address: 'ws://0.0.0.0:3000' }, 'address must be one at which others reach this process'],
    [{ address: '127.0.0.1:3000' }, 'address must look like ws://host:port'],
    [{ join: ['localhost:3000'] }, 'each address of join must look like ws://host:port'],
  ])('fails with %o', (input, reason) => {
    const [{ error }] = joining(webSocketTransport({ secret }), { id: 'a', ...input }).of('failed');
    expect(error.message).toContain(reason);
  });
});

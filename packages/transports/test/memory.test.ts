import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { createActor, fromCallback } from 'xstate';
import { InvalidInputError, memoryNetwork, whenReady } from '../../xstate-elect/src/index';
import { joining, peersOf, running } from './support/networks';

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] }));
afterEach(() => void vi.useRealTimers());

function join(network, id) {
  const events = [];
  const parent = createActor(
    fromCallback(({ receive }) => receive((event) => events.push({ ...event, at: performance.now() }))),
  ).start();
  const transport = createActor(network.transport, { parent, input: { id, replicas: ['a', 'b', 'c'] } }).start();
  return {
    events,
    send: (to, message) => transport.send({ type: 'send', to, message }),
    got: () => events.flatMap(({ messages = [] }) => messages),
  };
}

/** The events that numbered messages cause. */
async function trial(options, count = 2000) {
  const network = memoryNetwork(options);
  const [a, b] = [join(network, 'a'), join(network, 'b')];
  const began = performance.now();
  for (let serial = 0; serial < count; serial++) a.send(['b'], serial);
  await Promise.resolve();
  vi.advanceTimersByTime(1000);
  return { serials: b.got(), delays: b.events.map(({ at }) => at - began) };
}

it('delivers everything once and in order by default', async () => {
  expect((await trial()).serials).toEqual([...Array(2000).keys()]);
});

it('delays by a fixed time, or reorders within a range', async () => {
  expect(new Set((await trial({ delay: 30 }, 20)).delays)).toEqual(new Set([30]));
  const { delays, serials } = await trial({ delay: [10, 50], seed: 1 }, 300);
  expect([Math.floor(Math.min(...delays)), Math.floor(Math.max(...delays))]).toEqual([10, 49]);
  expect(serials).not.toEqual(serials.toSorted((a, b) => a - b));
});

it.each([
  [{ loss: 0.2 }, 1600],
  [{ loss: 1 }, 0],
  [{ duplicate: 0.3 }, 2600],
  [{ duplicate: 1 }, 4000],
])('with %o delivers about %i of 2,000', async (options, count) => {
  expect((await trial({ ...options, seed: 1 })).serials.length).toBeCloseTo(count, -2);
});

it('repeats its faults for the same seed only', async () => {
  const faults = async (seed) => (await trial({ delay: [0, 20], loss: 0.2, duplicate: 0.2, seed }, 50)).serials;
  expect(await faults(7)).toEqual(await faults(7));
  expect(await faults(7)).not.toEqual(await faults(8));
});

it('cuts messages across a partition, those in flight too, until it heals', async () => {
  const network = memoryNetwork({ delay: 10 });
  const [a, b, c] = ['a', 'b', 'c'].map((id) => join(network, id));
  b.send(['a', 'c'], 'in flight');
  network.partition(['a']);
  b.send(['a', 'c'], 'divided');
  await vi.advanceTimersByTimeAsync(10);
  network.heal();
  b.send(['a', 'c'], 'healed');
  await vi.advanceTimersByTimeAsync(10);
  expect([a.got(), c.got()]).toEqual([['healed'], ['in flight', 'divided', 'healed']]);
  expect(b.events.map(({ type, peer }) => `${type} ${peer}`)).toEqual(['disconnected a', 'connected a']);
});

it('finds by a shared entry, an id or an address, and misses who is cut off or unknown', async () => {
  vi.useRealTimers();
  const { transport, partition } = memoryNetwork();
  const joins = { a: ['app'], b: ['app'], c: ['other'], d: ['other'], e: ['other'] };
  for (const [id, join] of Object.entries(joins)) joining(transport, { id, join, address: `at ${id}` });
  const guest = joining(transport, { id: 'g', join: ['app', 'c', 'at d', 'typo'] });
  partition(['b']);
  expect(await guest.find()).toEqual({
    peers: peersOf({ a: 'at a', c: 'at c', d: 'at d' }),
    missing: [
      { address: 'typo', reason: 'nobody on this network has that name' },
      { address: 'at b', reason: 'it does not answer' },
    ],
  });
});

it('tells of the coming and going of its current peers only', async () => {
  const { transport, partition } = memoryNetwork();
  const [a, b] = ['a', 'b'].map((id) => joining(transport, { id, address: id }));
  const guest = joining(transport, { id: 'g' });
  for (const peers of [
    { a: '', b: '' },
    { a: '', b: '' },
    { b: '', absent: '' },
  ])
    guest.list(peers);
  partition(['g']);
  partition();
  a.stop();
  b.stop();
  await vi.advanceTimersByTimeAsync(0);
  const told = guest.events.map(({ type, peer }) => `${type} ${peer}`);
  expect(told).toEqual(['connected a', 'connected b', 'disconnected b', 'connected b', 'disconnected b']);
});

it('fails a second processor with one id', async () => {
  const options = { id: 'a', replicas: ['a', 'b'], transport: memoryNetwork().transport };
  running(options);
  await expect(whenReady(running(options))).rejects.toThrow('the id "a" is already in use on this network');
});

it.each([{ delay: -1 }, { delay: [5, 1] }, { delay: '1' }, { loss: 2 }, { duplicate: Number.NaN }, { seed: 0.5 }])(
  'rejects %o',
  (options) => expect(() => memoryNetwork(options)).toThrow(InvalidInputError),
);

import { describe, expect, test } from 'vitest';
import { fromCallback } from 'xstate';
import { keptStorage, settled, skewedClock, startCluster, tick, track } from '../../test-support/cluster';
import { elect, lead, StorageError, stopProcessor, whenReady } from '../../xstate-elect/src/index';

const boom = () => {
  throw new Error('boom');
};

/** Its log's methods are replaced by those of `broken` once that has them. */
function breakable(broken) {
  const storage = keptStorage();
  return {
    open(...args) {
      const log = storage.open(...args);
      return { put: (...put) => (broken.put ?? log.put)(...put), close: () => broken.close?.() };
    },
  };
}

async function withStorage(size, broken) {
  const cluster = await startCluster({ size });
  const a = cluster.start('a', { storage: breakable(broken) });
  await settled(whenReady(a));
  const reasons = [];
  a.on('halted', ({ reason }) => reasons.push(reason));
  return { cluster, a, reasons };
}

describe('a storage whose put throws', () => {
  test('halts its replica, which goes on as a guest while the others make a quorum', async () => {
    const broken = {};
    const { a, reasons } = await withStorage(3, broken);
    broken.put = boom;
    expect(await settled(lead(a, { key: 'k' }, ({ token }) => token))).toBe(1);
    expect([a.getSnapshot().value, reasons]).toEqual(['halted', ['boom']]);
  });

  test('rejects every call where they make none, and the processor can be stopped', async () => {
    const broken = {};
    const { a, reasons } = await withStorage(1, broken);
    broken.put = boom;
    for (const call of [() => lead(a, { key: 'k' }, boom), () => elect(a, { key: 'k' }), () => whenReady(a)]) {
      await expect(settled(call(), 100)).rejects.toEqual(new StorageError('boom'));
    }
    expect([a.getSnapshot().value, reasons]).toEqual(['halted', ['boom']]);
    await settled(stopProcessor(a), 100);
  });

  test('once, sends no vote for that write when a later one succeeds', async () => {
    const broken = {};
    const { cluster } = await withStorage(3, broken);
    cluster.get('b').stop();
    broken.put = () => {
      broken.put = undefined;
      boom();
    };
    const calls = ['k', 'other'].map((key) => track(elect(cluster.get('c'), { key })));
    await tick(11_000);
    expect(calls.map(({ error }) => error?.name)).toEqual(['NoQuorumError', 'NoQuorumError']);
  });
});

test('a storage whose close throws does not keep its processor from stopping', async () => {
  const { a, cluster } = await withStorage(1, { close: boom });
  await settled(stopProcessor(a), 100);
  expect(await settled(elect(cluster.start('a'), { key: 'k' }))).toEqual({ won: true, winner: 'a' });
});

test.each([
  ["a storage's open", () => ({ id: 'a', storage: { open: boom } })],
  ["a storage's first put", () => ({ id: 'a', storage: breakable({ put: boom }) })],
  ["a transport's start", () => ({ transport: fromCallback(boom) })],
  ["a transport's send", () => ({ transport: fromCallback(({ receive }) => receive(boom)) })],
  [
    "a transport's event",
    () => ({
      transport: fromCallback(({ sendBack, receive }) =>
        receive(() =>
          sendBack({
            type: 'received',
            get from() {
              return boom();
            },
            messages: [1],
          }),
        ),
      ),
    }),
  ],
  ["a clock's timer", () => ({ clock: { ...skewedClock(), setTimeout: boom } })],
])('an exception in %s settles every call', async (_, options) => {
  const cluster = await startCluster();
  const { id = 'p', ...more } = options();
  const processor = cluster.start(id, more);
  const calls = [lead(processor, { key: 'k' }, () => {}), elect(processor, { key: 'k' }), whenReady(processor)];
  const results = await settled(Promise.allSettled(calls), 1000);
  expect(results.map(({ reason }) => reason?.message)).toEqual(['boom', 'boom', 'boom']);
});

import { describe, expect, test } from 'vitest';
import { settled, skewedClock, startCluster, tick, track, until } from '../../test-support/cluster';
import {
  LeadershipLostError,
  LockBusyError,
  lead,
  NoQuorumError,
  ProcessorStoppedError,
  stopProcessor,
  withLock,
} from '../../xstate-elect/src/index';
import { sleep } from './office';

const key = 'k';
const forever = () => new Promise(() => {});
const tokenOf = ({ token }) => token;
const failure = (promise) =>
  settled(
    promise.then(
      () => 'no error',
      (error) => error,
    ),
  );

/** How long the promise takes to settle, and what with. */
async function timed(promise) {
  const began = performance.now();
  const outcome = await settled(promise.catch((error) => error));
  return { outcome, took: performance.now() - began };
}

describe('withLock', () => {
  test('returns what its section returns, throws what it throws, and frees the key either way', async () => {
    const cluster = await startCluster();
    const error = new Error('mine');
    expect(await settled(withLock(cluster.get('a'), { key }, tokenOf))).toBe(1);
    expect(await failure(withLock(cluster.get('b'), { key, wait: 0 }, () => Promise.reject(error)))).toBe(error);
    expect(await settled(withLock(cluster.get('c'), { key, wait: 0 }, tokenOf))).toBe(3);
  });

  test("serves a processor's callers in order, and takes turns with another processor's", async () => {
    const cluster = await startCluster();
    const order = [];
    const call = (id, n) => withLock(cluster.get(id), { key }, () => sleep(20).then(() => order.push(`${id}${n}`)));
    const first = [0, 1, 2].map((n) => call('a', n));
    await tick(10);
    await settled(Promise.all([...first, ...[0, 1, 2].map((n) => call('b', n))]));
    expect(order).toEqual(['a0', 'b0', 'a1', 'b1', 'a2', 'b2']);
  });

  test.each([0, 2000, undefined])('is busy after a wait of %s, and names the holder', async (wait) => {
    const cluster = await startCluster();
    track(lead(cluster.get('a'), { key, value: 'here' }, forever));
    await tick(50);
    const { outcome, took } = await timed(withLock(cluster.get('b'), { key, wait }, tokenOf));
    expect(outcome).toBeInstanceOf(LockBusyError);
    expect(outcome).toMatchObject({
      message: 'the key "k" is held by "a"',
      holder: { id: 'a', token: 1, value: 'here' },
    });
    expect(took - (wait ?? 10_000)).toSatisfy((late) => late >= 0 && late <= 20);
  });

  test('says so if its own processor holds the key', async () => {
    const processor = (await startCluster()).get('a');
    const error = await failure(withLock(processor, { key }, () => withLock(processor, { key, wait: 100 }, tokenOf)));
    expect(error).toMatchObject({ name: 'LockBusyError', holder: { id: 'a' } });
    expect(error.message).toContain('this very processor');
  });

  test.each([1, 2, 3, 4, 5, 6, 7, 8])('of callers that try once together, exactly one runs (seed %i)', async (seed) => {
    const cluster = await startCluster({ seed, delay: [1, 20] });
    const guests = ['p', 'q', 'r', 's', 't'].map((id) => cluster.start(id));
    const results = await settled(
      Promise.allSettled(guests.map((guest) => withLock(guest, { key, wait: 0, atLeast: 60_000 }, tokenOf))),
    );
    expect(results.map(({ reason }) => reason?.name ?? 'ran').sort()).toEqual([
      ...Array(4).fill('LockBusyError'),
      'ran',
    ]);
  });

  test.each([0, 4000])('finds no quorum, and never a busy key, in an outage (wait %i)', async (wait) => {
    const cluster = await startCluster();
    for (const id of 'bc') cluster.get(id).stop();
    const calls = [0, 1].map(() => withLock(cluster.get('a'), { key, wait }, tokenOf).catch((error) => error));
    const { outcome, took } = await timed(Promise.all(calls));
    for (const error of outcome) expect(error).toBeInstanceOf(NoQuorumError);
    expect(outcome[0].unreachable).toEqual(['b', 'c']);
    expect(took).toSatisfy((ms) => ms >= wait && ms <= Math.max(wait, 2000) + 1100);
  });

  test('aborts a section that loses its lease, fails once that has settled, and never runs it again', async () => {
    const cluster = await startCluster();
    const clock = skewedClock();
    const steps = [];
    const call = track(
      withLock(cluster.start('p', { clock }), { key, lease: 1000 }, async ({ signal }) => {
        steps.push('began');
        clock.skew.mono += 5000;
        await new Promise((resolve) => signal.addEventListener('abort', resolve));
        await sleep(8000);
        steps.push(`settled while ${call.status}`);
      }),
    );
    await tick(20_000);
    expect(steps).toEqual(['began', 'settled while pending']);
    expect(call.error).toBeInstanceOf(LeadershipLostError);
  });

  test('lets the next caller past a section that has lost its lease and never settles', async () => {
    const cluster = await startCluster();
    const clock = skewedClock();
    const processor = cluster.start('p', { clock });
    track(withLock(processor, { key, lease: 1000 }, forever));
    const next = withLock(processor, { key }, tokenOf);
    await tick(50);
    clock.skew.mono += 5000;
    expect(await settled(next)).toBe(2);
  });

  test('holds the key until a section that ignores its aborted signal has settled', async () => {
    const cluster = await startCluster();
    const controller = new AbortController();
    const first = track(withLock(cluster.get('a'), { key, signal: controller.signal }, () => sleep(30_000)));
    await tick(50);
    controller.abort('enough');
    const { took } = await timed(withLock(cluster.get('b'), { key, wait: Infinity }, tokenOf));
    expect([Math.round(took / 1000), first.error]).toEqual([30, 'enough']);
  });

  test('leaves the line when its signal aborts, and fails with its processor', async () => {
    const cluster = await startCluster();
    track(lead(cluster.get('a'), { key }, forever));
    await tick(50);
    const processor = cluster.start('p');
    const controller = new AbortController();
    const calls = [undefined, controller.signal, undefined].map((signal) =>
      track(withLock(processor, { key, signal }, tokenOf)),
    );
    await tick(50);
    controller.abort('enough');
    await tick(0);
    expect(calls.map(({ error }) => error)).toEqual([undefined, 'enough', undefined]);
    await settled(stopProcessor(processor));
    for (const call of [calls[0], calls[2]]) expect(call.error).toBeInstanceOf(ProcessorStoppedError);
  });

  test.each([
    [{ key, wait: -1 }, 'the wait must be from 0'],
    [{ key, wait: '5' }, 'the wait must be from 0'],
    [{ key, atLeast: Number.POSITIVE_INFINITY }, 'the atLeast must be from 0'],
    [{ key, lease: 1 }, 'the lease must be from 20'],
    [{ key, signal: new AbortController() }, 'the signal must be an AbortSignal'],
    ['k', 'the key must be non-empty text'],
    [{}, 'the key must be non-empty text'],
  ])('refuses %j at once, even behind other callers', async (options, message) => {
    const processor = (await startCluster()).get('a');
    track(lead(processor, { key }, forever));
    await expect(withLock(processor, options, tokenOf)).rejects.toThrow(message);
  });

  test('runs each of a burst once, with a bounded number of claims under way', async () => {
    const cluster = await startCluster({ size: 1 });
    const processor = cluster.start('p');
    await until(() => processor.getSnapshot().value === 'ready' || processor.send({ type: 'probe' }));
    const began = new Map();
    const calls = Array.from({ length: 400 }, (_, n) =>
      withLock(processor, { key: `k${n}`, wait: 0 }, () =>
        began.set(performance.now(), (began.get(performance.now()) ?? 0) + 1),
      ),
    );
    await settled(Promise.all(calls));
    expect([...began.values()].reduce((sum, count) => sum + count)).toBe(400);
    expect(Math.max(...began.values())).toBeLessThanOrEqual(256);
  });
});

describe('atLeast', () => {
  const HOUR = 3_600_000;
  const attempt = (processor) => settled(withLock(processor, { key, wait: 0 }, tokenOf).catch((error) => error));

  test("keeps the key busy from the section's start, for lead too", async () => {
    const cluster = await startCluster();
    const began = await settled(withLock(cluster.get('a'), { key, atLeast: 30_000 }, () => performance.now()));
    expect(await attempt(cluster.get('b'))).toMatchObject({ name: 'LockBusyError', holder: null });
    const next = await settled(lead(cluster.get('c'), { key }, () => performance.now()));
    expect(next - began).toSatisfy((ms) => ms >= 30_000 && ms < 30_100);
  });

  test("outlasts its holder's crash and a restart of every replica, which does not begin it anew", async () => {
    const cluster = await startCluster({ disks: true });
    const holder = cluster.start('p');
    track(withLock(holder, { key, atLeast: 2 * HOUR }, forever));
    await tick(50);
    holder.stop();
    await tick(1.5 * HOUR);
    for (const id of cluster.replicas) cluster.start(id);
    await tick(10_000);
    expect(await attempt(cluster.get('b'))).toBeInstanceOf(LockBusyError);
    await tick(0.5 * HOUR);
    expect(await attempt(cluster.get('b'))).toBeGreaterThan(1);
  });
});

import { stream } from '@xstate-elect/simulator/random';
import { onTestFinished, vi } from 'vitest';
import { memoryNetwork, startProcessor } from '../xstate-elect/src/index';

export const tick = (ms) => vi.advanceTimersByTimeAsync(ms);

/** Storage that outlives its replica, as a disk does. */
export function keptStorage() {
  const entries = new Map();
  return {
    entries,
    open(_, { loaded }) {
      loaded([...entries].map(([key, text]) => [key, JSON.parse(text)]));
      return {
        put(key, value, durable) {
          entries.set(key, JSON.stringify(value));
          durable();
        },
        close() {},
      };
    },
  };
}

/** A clock that can be made to look as it does after a blocked event loop, a sleep or a change of the time of day. */
export function skewedClock() {
  const skew = { mono: 0, wall: 0 };
  return {
    skew,
    setTimeout: (callback, delay) => setTimeout(callback, delay),
    clearTimeout: (handle) => clearTimeout(handle),
    now: () => performance.now() + skew.mono,
    wall: () => Date.now() + skew.wall,
  };
}

/** Lets a test see how a promise stands without waiting for it. */
export function track(promise) {
  const state = { status: 'pending', value: undefined, error: undefined };
  promise.then(
    (value) => Object.assign(state, { status: 'resolved', value }),
    (error) => Object.assign(state, { status: 'rejected', error }),
  );
  return state;
}

export async function until(holds, limit = 60_000) {
  const began = performance.now();
  while (!holds()) {
    if (performance.now() - began > limit) throw new Error(`not so after ${limit} ms: ${holds}`);
    await tick(5);
  }
  return performance.now() - began;
}

/** Runs virtual time until the promise settles. */
export async function settled(promise, limit = 60_000) {
  const state = track(promise);
  await until(() => state.status !== 'pending', limit);
  return promise;
}

/** Replicas `a`, `b`, … on a memory network, in virtual time. All of it stops with the test. */
export async function startCluster({ size = 3, protocol = 'fast', disks = false, seed = 1, ...faults } = {}) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date', 'performance'] });
  const network = memoryNetwork({ delay: 1, seed, ...faults });
  const replicas = [...'abcdefg'].slice(0, size);
  const storages = new Map(replicas.map((id) => [id, disks ? keptStorage() : undefined]));
  const random = stream(seed, 'coins');
  const running = new Map();
  const options = (id) => ({ id, replicas, protocol, random, transport: network.transport, storage: storages.get(id) });
  const start = (id, extra = {}) => {
    running.get(id)?.stop();
    running.set(id, startProcessor({ ...options(id), ...extra }));
    return running.get(id);
  };
  const isReady = (id) => running.get(id).getSnapshot().value === 'ready';
  onTestFinished(() => {
    for (const processor of running.values()) processor.stop();
    vi.useRealTimers();
  });
  for (const id of replicas) start(id);
  await until(() => replicas.every(isReady));
  return { network, replicas, storages, options, start, isReady, get: (id) => running.get(id) };
}

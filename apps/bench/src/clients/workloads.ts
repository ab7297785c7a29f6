import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { common, sharedNow } from '../harness/rpc';
import type { Contender, Release } from './contender';

// The work of each row, the same for every subject. Times are in milliseconds.

/** Long enough that no lease is renewed or lost during a round. */
export const LONG_LEASE = 60_000;
const IN_FLIGHT = 64;
/** A client that hears nothing for this long tries again. */
const RETRY_AFTER = 100;

const prefix = randomBytes(4).toString('hex');
let serial = 0;
export const freshKey = (): string => `${prefix}-${++serial}`;
export const freshKeys = (count: number): string[] => Array.from({ length: count }, freshKey);

/** Does `count` steps, `width` at a time, and returns how long that took. */
export async function inFlight(
  count: number,
  step: (index: number) => Promise<unknown>,
  width = IN_FLIGHT,
): Promise<number> {
  const start = performance.now();
  let next = 0;
  const worker = async (): Promise<void> => {
    while (next < count) await step(next++);
  };
  await Promise.all(Array.from({ length: width }, worker));
  return performance.now() - start;
}

export function* freshKeysFor(duration: number): Iterable<string> {
  for (const end = performance.now() + duration; performance.now() < end; ) yield freshKey();
}

/** How long each take lasted. Each key is released, untimed, before the next. */
export async function latencies(contender: Contender, keys: Iterable<string>): Promise<number[]> {
  const samples: number[] = [];
  for (const key of keys) {
    const start = performance.now();
    const release = await contender.take(key, LONG_LEASE);
    samples.push(performance.now() - start);
    await release();
  }
  return samples;
}

/** Returns how long it took to take all the keys. They are then released, untimed. */
export async function takeMany(contender: Contender, keys: readonly string[]): Promise<number> {
  const held: Release[] = [];
  const take = async (index: number) => held.push(await contender.take(keys[index] as string, LONG_LEASE));
  const time = await inFlight(keys.length, take);
  await inFlight(keys.length, (index) => (held[index] as Release)());
  return time;
}

/** Returns how long it took to run an empty section under the lock of each of `count` new keys. */
export async function lockMany(contender: Contender, count: number, width?: number): Promise<number> {
  let sections = 0;
  const section = (): void => void sections++;
  const lock = async (): Promise<unknown> => {
    if (contender.lock) return contender.lock(freshKey(), LONG_LEASE, section);
    const release = await contender.take(freshKey(), LONG_LEASE);
    section();
    return release();
  };
  const time = await inFlight(count, lock, width);
  if (sections !== count) throw new Error(`${count} locks ran ${sections} sections`);
  return time;
}

interface Holder {
  readonly contender: Contender;
  readonly release: Release;
  readonly at: number;
}

/** Contenders that wait for one key. */
export class Queue {
  readonly #key: string;
  readonly #lease: number;
  readonly #waiting = new Map<AbortController, Promise<unknown>>();
  #holder: Holder | undefined;
  #fault: unknown;
  #wake: (() => void) | undefined;
  #ending = false;

  constructor(key: string, lease: number) {
    this.#key = key;
    this.#lease = lease;
  }

  join(contender: Contender): void {
    const stop = new AbortController();
    const led = (release: Release): unknown => {
      if (this.#ending) return release();
      if (this.#holder) this.#fault = new Error(`two lead ${this.#key} at once`);
      this.#holder = { contender, release, at: sharedNow() };
      this.#waiting.delete(stop);
      return this.#wake?.();
    };
    const failed = (error: unknown): void => {
      if (!this.#ending) this.#fault = error;
      this.#wake?.();
    };
    this.#waiting.set(stop, contender.take(this.#key, this.#lease, stop.signal).then(led, failed));
  }

  async leader(): Promise<Holder> {
    if (!this.#holder && !this.#fault) {
      await new Promise<void>((wake) => {
        this.#wake = wake;
      });
    }
    if (this.#fault) throw this.#fault;
    return this.#holder as Holder;
  }

  resign(): Promise<unknown> | undefined {
    const holder = this.#holder;
    this.#holder = undefined;
    return holder?.release();
  }

  async end(): Promise<void> {
    this.#ending = true;
    for (const stop of this.#waiting.keys()) stop.abort();
    await Promise.all([...this.#waiting.values(), this.resign()]);
    if (this.#fault) throw this.#fault;
  }
}

/** How long it takes from when the first of them starts until one leads. */
export async function race(contenders: readonly Contender[], pause: number): Promise<number> {
  const queue = new Queue(freshKey(), LONG_LEASE);
  const start = sharedNow();
  for (const contender of contenders) queue.join(contender);
  const { at } = await queue.leader();
  await sleep(pause);
  await queue.end();
  return at - start;
}

/** How long it takes from each resignation until a waiter leads. The old leader then joins the queue again. */
export async function handOvers(contenders: readonly Contender[], count: number, pause: number): Promise<number[]> {
  const queue = new Queue(freshKey(), LONG_LEASE);
  const [first, ...waiters] = contenders;
  queue.join(first as Contender);
  let holder = await queue.leader();
  for (const waiter of waiters) queue.join(waiter);
  await sleep(waiters.length * 5);
  const samples: number[] = [];
  while (samples.length < count) {
    await sleep(pause);
    const { contender } = holder;
    const start = sharedNow();
    await queue.resign();
    holder = await queue.leader();
    samples.push(holder.at - start);
    queue.join(contender);
  }
  await queue.end();
  return samples;
}

/** The CPU time of one hand-over among calls of one contender. Each that resigns joins the queue again. */
export async function handOverCost(contender: Contender, waiters: number, count: number): Promise<number> {
  const queue = new Queue(freshKey(), LONG_LEASE);
  for (let call = 0; call <= waiters; call++) queue.join(contender);
  await queue.leader();
  const before = common.usage().cpu;
  for (let done = 0; done < count; done++) {
    await queue.resign();
    await queue.leader();
    queue.join(contender);
  }
  const cost = (common.usage().cpu - before) / count;
  await queue.end();
  return cost;
}

/** Takes and releases fresh keys until `isOver` agrees after a take. Returns the longest time between two takes. */
export async function longestStall(contender: Contender, isOver: () => boolean, pause = 0): Promise<number> {
  const withTimeout = <T>(work: Promise<T>): Promise<T | undefined> =>
    Promise.race([work.catch(() => sleep(1, undefined)), sleep(RETRY_AFTER, undefined)]);
  let longest = 0;
  for (let last = performance.now(); ; ) {
    const release = await withTimeout(contender.take(freshKey(), LONG_LEASE));
    if (!release) continue;
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
    await withTimeout(release());
    if (isOver()) return longest;
    if (pause > 0) await sleep(pause);
  }
}

import { readLeaders } from '@xstate-elect/leadership';
import { readReplicas } from '@xstate-elect/processor';
import { changeReplicas, elect, type Processor } from '../../../../packages/xstate-elect/src/index';
import type { Contender, DatabaseTarget, Target } from '../clients/contender';
import { floorContender } from '../clients/floor';
import { contenderOn, joinCluster } from '../clients/ours';
import * as work from '../clients/workloads';
import { common, expose } from '../harness/rpc';

// One subject's callers, in a process of their own.

let target: Target;
const processors: Processor[] = [];
const contenders: Contender[] = [];
let queues: work.Queue[] = [];
let stall: { longest: Promise<number>; isOver: boolean };
let lost = 0;
let statements = 0;

async function connectToDatabase({ kind, url }: DatabaseTarget): Promise<Contender> {
  const { bareContender, joinDatabase, leaseRowContender } = await import('../clients/databases');
  if (kind === 'bare statement') return bareContender(url);
  if (kind === 'lease row') return leaseRowContender(url);
  const processor = await joinDatabase(url, () => statements++);
  processors.push(processor);
  return contenderOn(processor);
}

async function connectOne(): Promise<Contender> {
  if ('url' in target) return connectToDatabase(target);
  const { kind, ports, asReplica } = target;
  if (kind === 'floor') return floorContender(ports);
  if (kind === 'Redlock') return (await import('../clients/redlock')).redlockContender(ports);
  if (kind === 'etcd') return (await import('../clients/etcd')).transactionContender(ports);
  if (kind === 'etcd campaign') return (await import('../clients/etcd')).campaignContender(ports);
  const processor = await joinCluster(ports, processors.length === 0 ? asReplica : undefined);
  processors.push(processor);
  return contenderOn(processor);
}

/** That many contenders, each with connections of its own. */
async function connectMany(count: number): Promise<Contender[]> {
  while (contenders.length < count) {
    const more = Math.min(20, count - contenders.length);
    contenders.push(...(await Promise.all(Array.from({ length: more }, connectOne))));
  }
  return contenders.slice(0, count);
}

const first = (): Contender => contenders[0] as Contender;

/** Keys that a client has just led and released. By default it is the second, so the first knows nothing of them. */
async function usedKeys(count: number, by = 1): Promise<string[]> {
  const keys = work.freshKeys(count);
  await work.takeMany((await connectMany(2))[by] as Contender, keys);
  return keys;
}

const methods = {
  async connect(given: Target): Promise<void> {
    target = given;
    await connectMany(1);
  },
  latencies: (duration: number) => work.latencies(first(), work.freshKeysFor(duration)),
  latenciesOnUsed: async (count: number) => work.latencies(first(), await usedKeys(count)),
  latenciesOnSeen: async (count: number) => work.latencies(first(), await usedKeys(count, 0)),
  takeMany: (count: number) => work.takeMany(first(), work.freshKeys(count)),
  takeManyUsed: async (count: number) => work.takeMany(first(), await usedKeys(count)),
  lockMany: (count: number, width?: number) => work.lockMany(first(), count, width),
  handOverCost: (waiters: number, count: number) => work.handOverCost(first(), waiters, count),
  race: async (count: number, pause: number) => work.race(await connectMany(count), pause),
  handOvers: async (waiters: number, count: number, pause: number) =>
    work.handOvers(await connectMany(waiters + 1), count, pause),

  beginStall(pause?: number): void {
    stall = { longest: work.longestStall(first(), () => stall.isOver, pause), isOver: false };
  },
  endStall(): Promise<number> {
    stall.isOver = true;
    return stall.longest;
  },

  take: async (key: string, lease: number) => void (await first().take(key, lease)),
  async awaitKey(key: string, lease: number, waiters: number): Promise<void> {
    const queue = new work.Queue(key, lease);
    for (const waiter of await connectMany(waiters)) queue.join(waiter);
    queues.push(queue);
  },
  /** When each awaited key got its next leader, on the shared clock. */
  async takeoverTimes(): Promise<number[]> {
    const turns = await Promise.all(queues.map((queue) => queue.leader()));
    await Promise.all(queues.map((queue) => queue.end()));
    queues = [];
    return turns.map(({ at }) => at);
  },

  // The rest is for our own processors only.

  /** Takes that many leases for good, and returns how long that took. */
  hold(count: number, lease: number): Promise<number> {
    processors[0]?.on('leadership.lost', () => lost++);
    return work.inFlight(count, () => first().take(work.freshKey(), lease));
  },
  winElection: () => elect(processors[0] as Processor, { key: work.freshKey() }),
  replace: (leaver: string, id: string, port: number) =>
    changeReplicas(processors[0] as Processor, { add: { [id]: `ws://127.0.0.1:${port}` }, remove: [leaver] }),
  /** How many keys each replica has, if it votes. */
  keys: async () =>
    (await readReplicas(processors[0] as Processor)).map(({ state, keys }) => (state === 'voting' ? keys : null)),
  holders: async () => (await readLeaders(processors[0] as Processor, {})).length,
  lost: (): number => lost,
  /** How many have been sent to the database so far. */
  statements: (): number => statements,
  async passTerms(key: string, count: number): Promise<void> {
    for (let term = 0; term < count; term++) await (await first().take(key, work.LONG_LEASE))();
  },
  /** How long until all that many callers of one election know their result, and their memory once all have begun. */
  async electAmong(count: number): Promise<{ time: number; memory: number }> {
    await connectMany(10);
    const begin = (key: string) =>
      Promise.all(Array.from({ length: count }, (_, index) => elect(processors[index % 10] as Processor, { key })));
    const before = common.retained();
    const forMemory = begin(work.freshKey());
    const memory = common.retained() - before;
    await forMemory;
    const start = performance.now();
    const winners = (await begin(work.freshKey())).filter(({ won }) => won).length;
    if (winners !== 1) throw new Error(`an election had ${winners} winners`);
    return { time: performance.now() - start, memory };
  },
};

export type ClientMethods = typeof methods;
expose(methods);

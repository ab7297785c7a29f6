import { setTimeout as sleep } from 'node:timers/promises';
import { shardOf } from '@xstate-elect/cluster-actors/names';
import { startOurs } from '../harness/clusters';
import { type Copy, connectCopy, counterIds, SHARDS, startCaller, startHost, untilEven } from '../harness/copies';
import { row } from '../harness/report';
import { figureOf, highest, interleave, mapValues, single } from '../harness/stats';
import { grouped, MB, type Run } from './run';

const LEASE = 2000;

/** One counter of each shard. */
const SPREAD = [...new Map(counterIds(100 * SHARDS).map((id) => [shardOf(id, SHARDS), id])).values()];

const worstOf = (samples: number[]) =>
  figureOf(
    samples.map((sample) => [sample]),
    highest,
  );

async function startThreeHosts({ testbed }: Run) {
  const { ports } = await startOurs(testbed, 0);
  const another = () => startHost(testbed, ports, { lease: LEASE });
  const hosts = await Promise.all([another(), another(), another()]);
  return { ports, hosts, another, caller: await startCaller(testbed, ports) };
}

/**
 * Three hosts, one of which is ended and replaced in each of five rounds. After SIGKILL, the caller asks one entity of
 * each shard, and the figure is the time from the kill to the last answer. Around `stop()`, it asks each of those
 * entities every 200 ms.
 */
export async function hostLoss(run: Run): Promise<void> {
  const { hosts, another, caller } = await startThreeHosts(run);
  /** Each round ends the oldest host, and then starts another. */
  const rounds = async <Result>(end: (host: Copy) => Promise<Result>): Promise<Result[]> => {
    const results: Result[] = [];
    while (results.length < run.pick(5, 1)) {
      await untilEven(caller, 3);
      // Its length varies, so that the end falls anywhere between two renewals.
      await caller.rate(SPREAD, run.pick(1000, 100) + (Math.random() * LEASE) / 2);
      results.push(await end(hosts.shift() as Copy));
      hosts.push(await another());
    }
    return results;
  };

  const outages = await rounds(async (host) => {
    const start = performance.now();
    await host.kill();
    await caller.addToEach(SPREAD);
    return performance.now() - start;
  });
  const killed = 'serve every shard again after a host is killed, 2 s lease, slowest';
  run.report(row(killed, 'ms', { ours: worstOf(outages) }, ['≤', 1.2, 'the lease', LEASE]));

  const waits = await rounds(async (host) => {
    await caller.beginBusy(SPREAD, 200);
    await sleep(200);
    await host.stop();
    await host.kill();
    await untilEven(caller, 2);
    await sleep(200);
    return caller.endBusy();
  });
  const failures = waits.reduce((sum, { failures }) => sum + failures, 0);
  run.report(
    row('longest ask while a host is stopped', 'ms', { ours: worstOf(waits.map(({ longest }) => longest)) }, [
      '≤',
      250,
    ]),
    row('while a host is stopped', 'asks that fail', { ours: single(failures) }, ['≤', 0]),
  );
}

/**
 * From a connected fourth host's call of `startEntities` until the caller sees all shards held, evenly to within one. A
 * shard has moved if its token differs one lease after that.
 */
export async function rebalance(run: Run): Promise<void> {
  const { ports, caller } = await startThreeHosts(run);
  const times: number[] = [];
  const moves: number[] = [];
  while (times.length < run.pick(3, 1)) {
    const fourth = await connectCopy(run.testbed, ports);
    await untilEven(caller, 3);
    await caller.addToEach(SPREAD);
    const tokens = new Map((await untilEven(caller, 3)).map(({ name, token }) => [name, token]));
    const start = performance.now();
    await fourth.start({ shards: SHARDS, lease: LEASE });
    await untilEven(caller, 4);
    times.push(performance.now() - start);
    // A shard that moves late counts too, and so does one that comes back to its host.
    await sleep(LEASE);
    moves.push((await untilEven(caller, 4)).filter(({ name, token }) => token !== tokens.get(name)).length);
    await fourth.stop();
    await fourth.kill();
  }
  const work = `a fourth host joins three, ${SHARDS} shards, 2 s lease`;
  run.report(
    row(`${work}: until even, slowest`, 'ms', { ours: worstOf(times) }, ['≤', 2, 'the lease', LEASE]),
    row(work, 'most shards moved', { ours: worstOf(moves) }, ['≤', 17]),
  );
}

/** Short, so that the entities that were only made have left memory when it is measured. */
const IDLE = 2000;
const BATCH = 5000;

/**
 * One host with an `idle` of 2 s makes the entities, 1,000 in flight. Then 1,000 of them each get an event a second for
 * 15 s, and its memory is read. The peak includes the making, and the heap is what a full collection keeps. That host
 * is then stopped. A take-over lasts from another's call of `startEntities` until all the busy entities have answered,
 * so it includes no wait for a lease.
 */
export async function entities(run: Run): Promise<void> {
  const { testbed } = run;
  const [total, busy] = run.pick([100_000, 1000], [2000, 200]);
  const busyIds = counterIds(busy);

  /** A cluster of its own, whose one host has made that many entities and then kept some of them busy. */
  const populate = async (count: number) => {
    const { ports } = await startOurs(testbed, 0);
    const [host, caller] = await Promise.all([startHost(testbed, ports, { idle: IDLE }), startCaller(testbed, ports)]);
    for (let made = 0; made < count; made += BATCH)
      await caller.addToEach(counterIds(Math.min(BATCH, count - made), made));
    await caller.beginBusy(busyIds, 1000);
    await sleep(run.pick(15_000, 2 * IDLE));
    const { rss, peakRss } = await host.usage();
    const memory = { 'resident MB': rss, 'peak MB': peakRss, 'MB of heap': await host.retained() };
    if ((await caller.endBusy()).failures > 0) throw new Error('an ask of a busy entity failed');
    await host.stop();
    await host.kill();
    return { ports, caller, memory };
  };
  const alone = `with only the ${grouped(busy)}`;
  const clusters = { few: await populate(busy), many: await populate(total) };
  const work = `${grouped(total)} entities, ${grouped(busy)} of them busy`;
  for (const unit of ['resident MB', 'peak MB', 'MB of heap'] as const) {
    const { few, many } = mapValues(clusters, ({ memory }) => single(memory[unit] / MB));
    run.report(row(`${work}: their host`, unit, { ours: many, [alone]: few }, ['≤', 200]));
  }

  const rounds = await interleave(clusters, run.pick(3, 1), async ({ ports, caller }) => {
    const host = await connectCopy(testbed, ports);
    const start = performance.now();
    await Promise.all([host.start({ shards: SHARDS, idle: IDLE }), caller.addToEach(busyIds)]);
    const time = performance.now() - start;
    await host.stop();
    await host.kill();
    return [time];
  });
  const { few, many } = mapValues(rounds, (own) => figureOf(own));
  run.report(row(`${work}: a new host takes over`, 'ms', { ours: many, [alone]: few }, ['≤', 1.2, alone]));
}

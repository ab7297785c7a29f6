import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startClient, startOurs } from '../harness/clusters';
import { row } from '../harness/report';
import { figureOf, interleave, single } from '../harness/stats';
import { freePorts } from '../harness/testbed';
import type { LogMethods } from '../programs/log';
import type { ReplicaMethods } from '../programs/replica';
import { grouped, MB, type Run, warmUp } from './run';

interface Cost {
  readonly time: number;
  readonly memory: number;
}

async function tenfold(run: Run, work: string, base: number, measure: (count: number) => Promise<Cost>): Promise<void> {
  const { few, many } = await interleave({ few: base, many: 10 * base }, run.pick(3, 1), measure);
  const name = `with ${grouped(base)}`;
  const compare = (unit: string, read: (cost: Cost) => number) => {
    const over = (costs: Cost[]) => figureOf(costs.map((cost) => [read(cost)]));
    return row(work.replace('N', grouped(10 * base)), unit, { ours: over(many), [name]: over(few) }, ['≤', 12, name]);
  };
  run.report(
    compare('ms', ({ time }) => time),
    compare('MB', ({ memory }) => memory / MB),
  );
}

/**
 * Memory is the heap that is kept after a full collection: by the caller and all replicas for keys, by the callers for
 * participants, and by the replica for the log.
 */
export async function scale(run: Run): Promise<void> {
  const { testbed } = run;
  const { ports, servers } = await startOurs(testbed, 0);
  const sum = (values: number[]): number => values.reduce((a, b) => a + b);

  await tenfold(run, 'take and hold N keys', run.pick(1000, 100), async (count) => {
    const client = await startClient(testbed, { kind: 'ours', ports });
    await warmUp(run, client);
    const retained = async () => sum(await Promise.all([client, ...servers].map((one) => one.retained())));
    const before = await retained();
    const cost = { time: await client.hold(count, 60_000), memory: (await retained()) - before };
    await client.kill();
    return cost;
  });

  const client = await startClient(testbed, { kind: 'ours', ports });
  for (let round = 0; round < run.pick(10, 1); round++) await client.electAmong(100);
  await tenfold(run, 'one election among N participants', run.pick(100, 20), (count) => client.electAmong(count));

  const [port = 0] = await freePorts(1);
  const log = testbed.fork<LogMethods>('log');
  await tenfold(run, 'restart on a log of N keys', run.pick(10_000, 1000), async (count) => {
    const directory = testbed.directory();
    await log.found(port, directory);
    await log.fill(0, directory, count);
    return log.restart(port, directory);
  });
}

/** Sizes do not depend on how long a sync takes, and in memory the work is done several times sooner. */
const directoryInMemory = ({ testbed }: Run): string =>
  testbed.directory(existsSync('/dev/shm') ? '/dev/shm' : undefined);

const sizeOf = (directory: string): number =>
  readdirSync(directory).reduce((sum, name) => sum + statSync(join(directory, name)).size, 0);

/** One replica leads and resigns one key, again and again. */
export async function terms(run: Run): Promise<void> {
  const [port = 0] = await freePorts(1);
  const directory = directoryInMemory(run);
  const replica = await startClient(run.testbed, {
    kind: 'ours',
    ports: [port],
    asReplica: { index: 0, port, directory },
  });
  const sizesAfter = async (count: number) => {
    for (let done = 0; done < count; done += 1000) await replica.passTerms('key', 1000);
    return { heap: await replica.retained(), 'resident memory': (await replica.usage()).rss, disk: sizeOf(directory) };
  };
  const total = run.pick(100_000, 2000);
  const early = await sizesAfter(1000);
  const late = await sizesAfter(total - 1000);
  for (const what of ['heap', 'resident memory', 'disk'] as const) {
    const figures = { ours: single(late[what] / MB), 'after 1,000': single(early[what] / MB) };
    run.report(row(`a replica's ${what} after ${grouped(total)} terms`, 'MB', figures, ['≤', 2, 'after 1,000']));
  }
}

/** Two guests call `withLock` once for each id on one replica. The empty one is that replica before the first call. */
export async function forgetting(run: Run): Promise<void> {
  const { testbed } = run;
  const [total, batch] = run.pick([1_000_000, 10_000], [10_000, 5000]);
  const forgetAfter = run.pick(undefined, 1000);
  const seconds = run.pick(180, 5);
  const [port = 0] = await freePorts(1);
  const directory = directoryInMemory(run);
  const replica = testbed.fork<ReplicaMethods>('replica');
  await replica.start([port], { index: 0, port, directory, forgetAfter });
  const sizes = async () => ({ heap: await replica.retained(), disk: sizeOf(directory) });
  const empty = await sizes();
  const lockHalf = async (): Promise<void> => {
    const guest = await startClient(testbed, { kind: 'ours', ports: [port] });
    for (let done = 0; done < total / 2; done += batch) await guest.lockMany(batch);
  };
  await Promise.all([lockHalf(), lockHalf()]);
  await sleep(seconds * 1000);
  const late = await sizes();
  for (const what of ['heap', 'disk'] as const) {
    const figures = { ours: single(late[what] / MB), 'an empty one': single(empty[what] / MB) };
    const work = `a replica's ${what} ${seconds} s after locks on ${grouped(total)} ids`;
    run.report(row(work, 'MB', figures, ['≤', 2, 'an empty one']));
  }
}

import { setTimeout as sleep } from 'node:timers/promises';
import { LONG_LEASE } from '../clients/workloads';
import { startClient } from '../harness/clusters';
import { row } from '../harness/report';
import { single } from '../harness/stats';
import { freePorts, type Remote, until } from '../harness/testbed';
import type { LogMethods } from '../programs/log';
import type { ReplicaMethods } from '../programs/replica';
import { grouped, type Run } from './run';

type Replica = Remote<ReplicaMethods>;

/** Longer than the run, so that the keys stay until the sweep is to be timed. */
const KEEP = 3_600_000;

/**
 * The longest delay of a replica's event loop, garbage collection included. Two replicas start on logs of released
 * keys, and a guest holds 2,000 more. The rewrite is brought on by storing some keys again until the log is full. The
 * third replica then copies from the two, and all three are timed. For the sweep, one restarts and forgets every idle
 * key at once.
 */
export async function turns(run: Run): Promise<void> {
  const { testbed } = run;
  const [count, held] = run.pick([990_000, 2000], [20_000, 200]);
  const ports = await freePorts(3);
  const directories = ports.map(() => testbed.directory());
  const fork = (): Replica => testbed.fork<ReplicaMethods>('replica');
  const start = (replica: Replica, index: number, forgetAfter = KEEP): Promise<void> =>
    replica.start(ports, { index, port: ports[index] as number, directory: directories[index] as string, forgetAfter });
  const time = async (during: string, replicas: Replica[], work: () => Promise<unknown>): Promise<void> => {
    await Promise.all(replicas.map((replica) => replica.beginTiming()));
    await work();
    const ours = single(Math.max(...(await Promise.all(replicas.map((replica) => replica.endTiming())))));
    run.report(row(`a replica's longest turn with ${grouped(count)} keys: ${during}`, 'ms', { ours }, ['≤', 50]));
  };

  await Promise.all(ports.map((_, index) => start(fork(), index)));
  await testbed.clear();
  await Promise.all(
    [0, 1].map((index) => testbed.fork<LogMethods>('log').fill(index, directories[index] as string, count)),
  );
  await testbed.clear();
  const [a, b, wiped] = [fork(), fork(), fork()];
  await Promise.all([start(a, 0), start(b, 1)]);
  const guest = await startClient(testbed, { kind: 'ours', ports });
  await guest.hold(held, LONG_LEASE);

  await time('status', [a, b], async () => {
    await guest.keys();
    const listed = await guest.holders();
    if (listed !== held) throw new Error(`status listed ${listed} of ${held} holders`);
  });
  await time('a log rewrite', [a], () => a.rewriteLog());
  directories[2] = testbed.directory();
  await time("a peer's copy", [a, b, wiped], async () => {
    // Timed afresh, since the turn that starts a processor is mostly Node compiling it.
    await Promise.all([start(wiped, 2), wiped.beginTiming()]);
    await until('the copy', async () => ((await guest.keys())[2] ?? 0) >= count);
  });

  await a.kill();
  const sweeping = fork();
  await start(sweeping, 0, 2000);
  await time('a sweep', [sweeping], async () => {
    await until('the sweep', async () => ((await guest.keys())[0] ?? count) <= held);
    // The last drops are still to be stored.
    await sleep(1000);
  });
}

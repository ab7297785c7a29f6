import { type Client, startClient, startOurs } from '../harness/clusters';
import { row } from '../harness/report';
import { figureOf, interleave, mapValues } from '../harness/stats';
import { among, type Clusters, grouped, type Run } from './run';

/**
 * 64 callers on one connection each take a new key, run an empty section and wait for the release. Ours calls
 * `withLock`.
 */
export async function locks(run: Run, clusters: Clusters): Promise<void> {
  const subjects = among(clusters, 'ours', 'ours, as a replica', 'etcd', 'Redlock', 'floor');
  const count = run.pick(clusters.delay ? 1280 : 2560, 320);
  const measure = async (client: Client): Promise<number[]> => [(count * 1000) / (await client.lockMany(count))];
  await interleave(subjects, 1, measure);
  const figures = mapValues(await interleave(subjects, run.pick(5, 1), measure), (rounds) => figureOf(rounds));
  run.report(row(`lock and release, 64 in flight, ${clusters.network}`, 'per second', figures, ['≥', 0.25, 'Redlock']));
}

async function warmGuest(run: Run): Promise<Client> {
  const { ports } = await startOurs(run.testbed, 0);
  const guest = await startClient(run.testbed, { kind: 'ours', ports });
  await guest.lockMany(run.pick(3000, 100));
  return guest;
}

/** The work of `locks` on loopback, with all the calls made in one tick. */
export async function burst(run: Run): Promise<void> {
  const guest = await warmGuest(run);
  const count = run.pick(10_000, 1000);
  const measure = async (width: number): Promise<number[]> => [(count * 1000) / (await guest.lockMany(count, width))];
  const rounds = await interleave({ ours: count, '64 in flight': 64 }, run.pick(3, 1), measure);
  const figures = mapValues(rounds, (own) => figureOf(own));
  run.report(row(`${grouped(count)} locks at once`, 'per second', figures, ['≥', 0.8, '64 in flight']));
}

/**
 * Calls of `lead` on one processor pass a key on, and each then joins the queue again. The figure is that process's CPU
 * time for one hand-over.
 */
export async function waiters(run: Run): Promise<void> {
  const guest = await warmGuest(run);
  const measure = async (count: number): Promise<number[]> => [await guest.handOverCost(count, run.pick(500, 30))];
  await measure(1);
  const rounds = await interleave({ ours: 3000, 'with 1 waiter': 1 }, run.pick(3, 1), measure);
  const figures = mapValues(rounds, (own) => figureOf(own));
  run.report(row('hand over with 3,000 waiters in one process', 'ms of CPU', figures, ['≤', 2, 'with 1 waiter']));
}

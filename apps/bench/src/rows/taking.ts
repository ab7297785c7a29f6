import type { Client } from '../harness/clusters';
import { row } from '../harness/report';
import { figureOf, interleave, mapValues, quantile } from '../harness/stats';
import { among, type Clusters, type Run } from './run';

export async function take(run: Run, { clients, network }: Clusters): Promise<void> {
  await interleave(clients, 1, (client) => client.latencies(run.pick(400, 50)));
  const rounds = await interleave(clients, run.pick(8, 2), (client) => client.latencies(run.pick(400, 200)));
  const at = (share: number) => mapValues(rounds, (own) => figureOf(own, (samples) => quantile(samples, share)));
  run.report(
    row(`take a fresh key, p50, ${network}`, 'ms', at(0.5), ['≤', 0.5, 'etcd'], ['≤', 1.5, 'floor']),
    row(`take a fresh key, p99, ${network}`, 'ms', at(0.99), ['≤', 1, 'etcd']),
  );
}

export async function throughput(run: Run, { clients, network, delay }: Clusters): Promise<void> {
  const measure = async (client: Client): Promise<number[]> => {
    // A campaign is so much slower that the same count would take most of the run.
    const count = run.pick(delay ? 1280 : 2560, 320) / (client === clients['etcd campaign'] ? 5 : 1);
    return [(count * 1000) / (await client.takeMany(count)).taking];
  };
  const figures = mapValues(await interleave(clients, run.pick(5, 1), measure), (rounds) => figureOf(rounds));
  run.report(row(`take fresh keys, 64 in flight, ${network}`, 'per second', figures, ['≥', 3, 'etcd']));
}

export async function contenders(run: Run, clusters: Clusters): Promise<void> {
  const subjects = among(clusters, 'ours', 'etcd', 'etcd campaign', 'Redlock');
  const measure = async (client: Client): Promise<number[]> => [await client.race(100, 50 + 5 * clusters.delay)];
  await interleave(subjects, run.pick(2, 1), measure);
  const figures = mapValues(await interleave(subjects, run.pick(7, 1), measure), (rounds) => figureOf(rounds));
  const work = `100 contenders until one leads, ${clusters.network}`;
  run.report(row(work, 'ms', figures, ['≤', 0.5, 'etcd campaign'], ['≤', 0.5, 'etcd']));
}

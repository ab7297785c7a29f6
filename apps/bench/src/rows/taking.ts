import type { Client } from '../harness/clusters';
import { type Goal, row } from '../harness/report';
import { figureOf, interleave, mapValues, quantile } from '../harness/stats';
import { among, type Clusters, type Run } from './run';

/** A used key was led and released by another client. */
const KEYS = ['new', 'used'] as const;

/**
 * One key at a time, after a warm-up. Its release is not timed. A new key has never been taken. A used one has just
 * been led and released by another client, so the caller knows nothing of it.
 */
export async function take(run: Run, { clients, network, delay }: Clusters): Promise<void> {
  const measure = async (client: Client) => {
    const onNew = await client.latencies(run.pick(400, 100));
    return { new: onNew, used: await client.latenciesOnUsed(onNew.length) };
  };
  await interleave(clients, 1, measure);
  const rounds = await interleave(clients, run.pick(6, 1), measure);
  const goals: Goal[] = delay
    ? [
        ['≤', 0.6, 'etcd'],
        ['≤', 1.2, 'floor'],
      ]
    : [['≤', 1, 'etcd']];
  for (const keys of KEYS) {
    const samples = mapValues(rounds, (own) => own.map((round) => round[keys]));
    const at = (share: number) => mapValues(samples, (own) => figureOf(own, (times) => quantile(times, share)));
    run.report(
      row(`take a ${keys} key, p50, ${network}`, 'ms', at(0.5), ...goals),
      row(`take a ${keys} key, p99, ${network}`, 'ms', at(0.99), ['≤', 1, 'etcd']),
    );
  }
}

/** 64 callers on one connection take new or used keys, and hold them until the round ends. */
export async function throughput(run: Run, { clients, network, delay }: Clusters): Promise<void> {
  for (const keys of KEYS) {
    const measure = async (client: Client): Promise<number[]> => {
      // A campaign is so much slower that the same count would take most of the run.
      const count = run.pick(delay ? 1280 : 2560, 320) / (client === clients['etcd campaign'] ? 5 : 1);
      return [(count * 1000) / (await (keys === 'new' ? client.takeMany(count) : client.takeManyUsed(count)))];
    };
    const figures = mapValues(await interleave(clients, run.pick(5, 1), measure), (rounds) => figureOf(rounds));
    run.report(row(`take ${keys} keys, 64 in flight, ${network}`, 'per second', figures, ['≥', 1.5, 'etcd']));
  }
}

/** 100 callers, each with its own connections but all in one process, start in the same tick. */
export async function contenders(run: Run, clusters: Clusters): Promise<void> {
  const subjects = among(clusters, 'ours', 'etcd', 'etcd campaign', 'Redlock');
  const measure = async (client: Client): Promise<number[]> => [await client.race(100, 50 + 5 * clusters.delay)];
  await interleave(subjects, run.pick(2, 1), measure);
  const figures = mapValues(await interleave(subjects, run.pick(7, 1), measure), (rounds) => figureOf(rounds));
  const work = `100 contenders until one leads, ${clusters.network}`;
  run.report(row(work, 'ms', figures, ['≤', 0.5, 'etcd campaign'], ['≤', 0.5, 'etcd']));
}

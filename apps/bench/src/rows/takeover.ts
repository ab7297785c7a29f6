import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from '../harness/clusters';
import { row } from '../harness/report';
import { sharedNow } from '../harness/rpc';
import { figureOf, highest, interleave, mapValues } from '../harness/stats';
import { among, type Clusters, type Run } from './run';

const LEASE = 2000;
/** The victim takes its keys this far apart, so that one of them has only just been renewed when it is killed. */
const STAGGER = 170;
const KEYS = 4;

const waitersText = (waiters: number): string => (waiters === 1 ? '1 waiter' : `${waiters} waiters`);

/** From the leader's resignation until a waiter leads. The waiters share the leader's process. */
export async function handOver(run: Run, clusters: Clusters): Promise<void> {
  const { clients, delay, network } = clusters;
  const warmUp = (client: Client) => client.handOvers(1, run.pick(delay ? 20 : 200, 2), 1);
  await Promise.all([clients.ours, clients['etcd campaign']].map(warmUp));
  for (const waiters of [1, 100]) {
    // A hundred waiters that poll would only measure how busy they keep Redis.
    const subjects = among(clusters, 'ours', 'etcd campaign', 'floor', ...(waiters === 1 ? ['Redlock' as const] : []));
    // The waiters share one process, which needs time to handle each one's notice of the last hand-over.
    // And etcd may serve a new watcher only every 100 ms.
    const pause = 200 + 5 * delay;
    const count = run.pick(waiters === 1 && !delay ? 8 : 5, 3);
    const rounds = await interleave(subjects, run.pick(3, 1), (client) =>
      client === clients.floor ? client.latencies(100) : client.handOvers(waiters, count, pause),
    );
    const figures = mapValues(rounds, (own) => figureOf(own));
    const work = `hand over on resign, ${waitersText(waiters)}, ${network}`;
    run.report(row(work, 'ms', figures, ['≤', 1, 'etcd campaign'], ['≤', 3, 'floor']));
  }
}

/**
 * A process that leads four keys, taken at different times so that one has just been renewed, gets SIGKILL. The figure
 * is the slowest key's.
 */
export async function failover(run: Run, clusters: Clusters): Promise<void> {
  const { delay, network } = clusters;
  for (const waiters of [1, 100]) {
    const measure = async (kind: 'ours' | 'etcd campaign'): Promise<number[]> => {
      const client = clusters.clients[kind];
      const victim = await clusters.another(kind);
      for (let index = 0; index < KEYS; index++) {
        const key = `failover-${sharedNow()}`;
        const pause = sleep(STAGGER);
        await victim.take(key, LEASE);
        await client.awaitKey(key, LEASE, waiters);
        await pause;
      }
      await sleep(waiters * 3 + Math.random() * STAGGER);
      const killed = sharedNow();
      await victim.kill();
      return (await client.takeoverTimes()).map((at) => at - killed);
    };
    const kinds = { ours: 'ours', 'etcd campaign': 'etcd campaign' } as const;
    const rounds = await interleave(kinds, run.pick(delay ? 1 : 2, 1), measure);
    const figures = mapValues(rounds, (own) => figureOf(own, highest));
    const work = `replace a killed leader, 2 s lease, ${waitersText(waiters)}, slowest, ${network}`;
    run.report(row(work, 'ms', figures, ['≤', 1.2, 'the lease', LEASE]));
  }
}

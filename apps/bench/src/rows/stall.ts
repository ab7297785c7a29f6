import { setTimeout as sleep } from 'node:timers/promises';
import type { Target } from '../clients/contender';
import { type Cluster, startClient, startOurs, startRedis } from '../harness/clusters';
import { startEtcd } from '../harness/etcd';
import { row } from '../harness/report';
import { figureOf, highest, interleave, mapValues } from '../harness/stats';
import { type Run, warmUp } from './run';

/**
 * The longest gap between two takes while a server is killed: each of ours and of Redis in turn, and etcd's leader,
 * with etcd's default timeouts. etcd's client talks to a member that stays up. Every client tries again after 100 ms.
 */
export async function stall(run: Run): Promise<void> {
  const { testbed } = run;
  const killOne = async (cluster: Cluster, victim: number, target: Target): Promise<number[]> => {
    const client = await startClient(testbed, target);
    await warmUp(run, client);
    await client.latencies(200);
    await client.beginStall();
    await sleep(100);
    await cluster.servers[victim]?.kill();
    await sleep(500);
    const longest = await client.endStall();
    await client.kill();
    await cluster.restart(victim);
    return [longest];
  };
  const ours = await startOurs(testbed, 0);
  const redis = await startRedis(testbed, 0);
  const etcd = await startEtcd(testbed, 0);
  const subjects = {
    ours: (round: number) => killOne(ours, round, { kind: 'ours', ports: ours.ports }),
    async etcd() {
      const leader = await etcd.leader();
      return killOne(etcd, leader, { kind: 'etcd', ports: [etcd.ports[(leader + 1) % 3] as number] });
    },
    Redlock: (round: number) => killOne(redis, round, { kind: 'Redlock', ports: redis.ports }),
  };
  const rounds = await interleave(subjects, run.pick(3, 1), (subject, round) => subject(round));
  const figures = mapValues(rounds, (own) => figureOf(own, highest));
  run.report(row('longest stall when a server is killed', 'ms', figures, ['≤', 0.1, 'etcd']));
}

import { type Client, startClient, startEmbedded, startFloor, startOurs, startRedis } from '../harness/clusters';
import { startEtcd } from '../harness/etcd';
import type { Row } from '../harness/report';
import type { Testbed } from '../harness/testbed';

export interface Run {
  readonly testbed: Testbed;
  /** The first for a full run, and the second for `--quick`. */
  pick<T>(full: T, quick: T): T;
  report(...rows: Row[]): void;
}

export const MB = 1e6;

export const grouped = (count: number): string => count.toLocaleString('en-US');

/** What is measured: ours, a peer, or the floor, which is the same I/O with no protocol. */
export type Subject = 'ours' | 'ours, as a replica' | 'etcd' | 'etcd campaign' | 'Redlock' | 'floor';

/** Every subject's cluster and a client of it, on one network. */
export interface Clusters {
  /** The milliseconds that are added to each round trip. */
  readonly delay: number;
  /** Ends the name of each row. */
  readonly network: string;
  readonly clients: Record<Subject, Client>;
  /** Another client process, for a leader that is to be killed. */
  another(kind: 'ours' | 'etcd campaign'): Promise<Client>;
  /** Rejects if etcd's clients no longer talk to its leader, which would make it look slower than it is. */
  checkFair(): Promise<void>;
}

/** Node compiles hot code only after some thousands of calls. */
export const warmUp = (run: Run, client: Client): Promise<unknown> => client.takeMany(run.pick(3000, 100));

export async function startClusters(run: Run, delay: number): Promise<Clusters> {
  const { testbed } = run;
  const ours = await startOurs(testbed, delay);
  const embedded = await startEmbedded(testbed, delay);
  const redis = await startRedis(testbed, delay);
  const floor = await startFloor(testbed, delay);
  const etcd = await startEtcd(testbed, delay);
  const etcdLeader = [etcd.ports[await etcd.leader()] as number];
  const another: Clusters['another'] = (kind) =>
    startClient(testbed, { kind, ports: kind === 'ours' ? ours.ports : etcdLeader });
  const clients = {
    ours: await another('ours'),
    'ours, as a replica': embedded,
    etcd: await startClient(testbed, { kind: 'etcd', ports: etcdLeader }),
    'etcd campaign': await another('etcd campaign'),
    Redlock: await startClient(testbed, { kind: 'Redlock', ports: redis.ports }),
    floor: await startClient(testbed, { kind: 'floor', ports: floor.ports }),
  };
  const { 'etcd campaign': slowest, ...rest } = clients;
  await Promise.all([slowest.takeMany(run.pick(1000, 100)), ...Object.values(rest).map((one) => warmUp(run, one))]);
  const checkFair = async (): Promise<void> => {
    if (etcd.ports[await etcd.leader()] !== etcdLeader[0]) throw new Error("etcd's leader changed: run it again");
  };
  return { delay, network: delay ? `+${delay} ms` : 'loopback', clients, another, checkFair };
}

export const among = <Name extends Subject>({ clients }: Clusters, ...names: Name[]): Record<Name, Client> =>
  Object.fromEntries(names.map((name) => [name, clients[name]])) as Record<Name, Client>;

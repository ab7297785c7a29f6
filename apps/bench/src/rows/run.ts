import {
  type Client,
  startClient,
  startEmbedded,
  startEtcd,
  startFloor,
  startOurs,
  startRedis,
} from '../harness/clusters';
import type { Lab } from '../harness/lab';
import type { Row } from '../harness/report';

export interface Run {
  readonly lab: Lab;
  /** The first for a full run, and the second for `--quick`. */
  pick<T>(full: T, quick: T): T;
  report(...rows: Row[]): void;
}

export const MB = 1e6;

export type Entrant = 'ours' | 'ours, as a replica' | 'etcd' | 'etcd campaign' | 'Redlock' | 'floor';

/** Every entrant's cluster and a client of it, on one network. */
export interface Field {
  /** The milliseconds that are added to each round trip. */
  readonly delay: number;
  /** Ends the name of each row. */
  readonly network: string;
  readonly clients: Record<Entrant, Client>;
  /** Another client process, for a leader that is to be killed. */
  another(kind: 'ours' | 'etcd campaign'): Promise<Client>;
  /** Rejects if etcd's clients no longer talk to its leader, which would make it look slower than it is. */
  checkFair(): Promise<void>;
}

/** Node compiles hot code only after some thousands of calls. */
export const warmUp = (run: Run, client: Client): Promise<unknown> => client.takeMany(run.pick(3000, 100));

export async function startField(run: Run, delay: number): Promise<Field> {
  const { lab } = run;
  const ours = await startOurs(lab, delay);
  const embedded = await startEmbedded(lab, delay);
  const redis = await startRedis(lab, delay);
  const floor = await startFloor(lab, delay);
  const etcd = await startEtcd(lab, delay);
  const etcdLeader = [etcd.ports[await etcd.leader()] as number];
  const another: Field['another'] = (kind) =>
    startClient(lab, { kind, ports: kind === 'ours' ? ours.ports : etcdLeader });
  const clients = {
    ours: await another('ours'),
    'ours, as a replica': embedded,
    etcd: await startClient(lab, { kind: 'etcd', ports: etcdLeader }),
    'etcd campaign': await another('etcd campaign'),
    Redlock: await startClient(lab, { kind: 'Redlock', ports: redis.ports }),
    floor: await startClient(lab, { kind: 'floor', ports: floor.ports }),
  };
  const { 'etcd campaign': slowest, ...rest } = clients;
  await Promise.all([slowest.takeMany(run.pick(1000, 100)), ...Object.values(rest).map((one) => warmUp(run, one))]);
  const checkFair = async (): Promise<void> => {
    if (etcd.ports[await etcd.leader()] !== etcdLeader[0]) throw new Error("etcd's leader changed: run it again");
  };
  return { delay, network: delay ? `+${delay} ms` : 'loopback', clients, another, checkFair };
}

export const among = <Name extends Entrant>({ clients }: Field, ...names: Name[]): Record<Name, Client> =>
  Object.fromEntries(names.map((name) => [name, clients[name]])) as Record<Name, Client>;

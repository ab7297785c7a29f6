import { inFlight } from '../clients/workloads';
import { type Cluster, clusterOf, IDS, portsFor } from './clusters';
import { peerProgram } from './peers';
import { freePorts, type Testbed, until } from './testbed';

interface Member {
  readonly ID: string;
  readonly name?: string;
  readonly peerURLs: string[];
}

interface Members {
  readonly header: { readonly member_id: string };
  readonly member: Member;
  readonly members: Member[];
}

/** etcd's limit. */
const PUTS_IN_A_TRANSACTION = 128;

const url = (port: number | undefined): string => `http://127.0.0.1:${port}`;
const base64 = (text: string): string => Buffer.from(text).toString('base64');

async function call<Answer>(port: number, path: string, body: object): Promise<Answer> {
  const response = await fetch(`${url(port)}/v3/${path}`, { method: 'POST', body: JSON.stringify(body) });
  if (!response.ok) throw new Error(`etcd: ${await response.text()}`);
  return (await response.json()) as Answer;
}

/** A port to listen on, and the one by which others reach that. */
type Ports = readonly [inner: number | undefined, outer: number | undefined];

const memberFlags = (name: string | undefined, directory: string | undefined, client: Ports, peer: Ports): string[] => [
  `--name=${name}`,
  `--data-dir=${directory}`,
  `--listen-client-urls=${url(client[0])}`,
  `--advertise-client-urls=${url(client[1])}`,
  `--listen-peer-urls=${url(peer[0])}`,
  `--initial-advertise-peer-urls=${url(peer[1])}`,
  '--logger=zap',
  '--log-level=error',
];

export async function startEtcd(testbed: Testbed, delay: number): Promise<Cluster & { leader(): Promise<number> }> {
  const program = peerProgram('etcd');
  const clients = await portsFor(testbed, delay);
  const peers = await portsFor(testbed, delay);
  const directories = IDS.map(() => testbed.directory());
  const read = async (index: number, path: string): Promise<string> =>
    (await fetch(`${url(clients.inner[index])}/${path}`)).text();
  const cluster = await clusterOf(clients.outer, async (index) => {
    const own = ({ inner, outer }: typeof peers): Ports => [inner[index], outer[index]];
    const server = testbed.spawn(program, [
      ...memberFlags(IDS[index], directories[index], own(clients), own(peers)),
      `--initial-cluster=${IDS.map((id, member) => `${id}=${url(peers.outer[member])}`).join(',')}`,
    ]);
    await until('etcd', async () => (await read(index, 'health')).includes('"true"'));
    return server;
  });
  const leader = (): Promise<number> =>
    until("etcd's leader", async () => {
      const metrics = await Promise.all(IDS.map((_, index) => read(index, 'metrics')));
      const index = metrics.findIndex((text) => text.includes('\netcd_server_is_leader 1'));
      return index < 0 ? undefined : index;
    });
  return { ...cluster, leader };
}

export async function storeInEtcd(port: number, keys: number, leases: number): Promise<void> {
  const put = (key: string, lease?: string) => ({ key: base64(key), value: base64('leader'), lease });
  await inFlight(Math.ceil(keys / PUTS_IN_A_TRANSACTION), (batch) => {
    const success = Array.from({ length: PUTS_IN_A_TRANSACTION }, (_, at) => ({ requestPut: put(`${batch}-${at}`) }));
    return call(port, 'kv/txn', { success });
  });
  await inFlight(leases, async (at) => {
    const { ID } = await call<{ ID: string }>(port, 'lease/grant', { TTL: 600 });
    await call(port, 'kv/put', put(`leased-${at}`, ID));
  });
}

/** `port` is the leader's. etcd refuses each step until the members have been connected for a while. */
export async function replaceEtcdFollower(testbed: Testbed, port: number): Promise<void> {
  const [client, peer] = await freePorts(2);
  const name = `new-${peer}`;
  const { header, member, members } = await until('etcd to take a learner', () =>
    call<Members>(port, 'cluster/member/add', { peerURLs: [url(peer)], isLearner: true }),
  );
  testbed.spawn(peerProgram('etcd'), [
    ...memberFlags(name, testbed.directory(), [client, client], [peer, peer]),
    `--initial-cluster=${members.map((one) => `${one.name ?? name}=${one.peerURLs[0]}`).join(',')}`,
    '--initial-cluster-state=existing',
  ]);
  await until("etcd's learner", () => call(port, 'cluster/member/promote', { ID: member.ID }));
  const leaver = members.find(({ ID }) => ID !== header.member_id && ID !== member.ID);
  await until('etcd to remove a member', () => call(port, 'cluster/member/remove', { ID: leaver?.ID }));
}

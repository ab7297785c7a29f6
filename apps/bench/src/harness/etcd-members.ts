import { inFlight } from '../clients/workloads';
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
    `--name=${name}`,
    `--data-dir=${testbed.directory()}`,
    `--listen-client-urls=${url(client)}`,
    `--advertise-client-urls=${url(client)}`,
    `--listen-peer-urls=${url(peer)}`,
    `--initial-advertise-peer-urls=${url(peer)}`,
    `--initial-cluster=${members.map((one) => `${one.name ?? name}=${one.peerURLs[0]}`).join(',')}`,
    '--initial-cluster-state=existing',
    '--log-level=error',
  ]);
  await until("etcd's learner", () => call(port, 'cluster/member/promote', { ID: member.ID }));
  const leaver = members.find(({ ID }) => ID !== header.member_id && ID !== member.ID);
  await until('etcd to remove a member', () => call(port, 'cluster/member/remove', { ID: leaver?.ID }));
}

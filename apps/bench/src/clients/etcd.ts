import { Etcd3 } from 'etcd3';
import { type Contender, untilAborted } from './contender';

let clients = 0;

/** etcd3 counts the closed streams of a few resigned campaigns as a dead host, and then refuses calls for 5 s. */
const NO_BREAKER = { execute: async (call: () => unknown) => call() } as never;

const clientOf = (ports: readonly number[]): Etcd3 =>
  new Etcd3({
    hosts: ports.map((port) => `127.0.0.1:${port}`),
    // gRPC shares a connection among clients whose options are equal.
    grpcOptions: { 'grpc.primary_user_agent': `client ${++clients}` },
    faultHandling: { host: () => NO_BREAKER },
  });

/** etcd at its best: one transaction, on a lease that the client already holds. It does not queue for a taken key. */
export async function transactionContender(ports: readonly number[]): Promise<Contender> {
  const client = clientOf(ports);
  const lease = await client.lease(600).grant();
  return {
    async take(key, _, signal) {
      const put = client.put(key).value('leader').lease(lease);
      const { succeeded } = await client.if(key, 'Create', '==', 0).then(put).commit();
      return succeeded ? () => client.delete().key(key).exec() : untilAborted(signal);
    },
  };
}

export async function campaignContender(ports: readonly number[]): Promise<Contender> {
  const client = clientOf(ports);
  // etcd3 closes its watch stream with the last watcher, and takes that for a failure of the host.
  await client.watch().key('never written').create();
  return {
    async take(key, lease, signal) {
      const campaign = client.election(key, lease / 1000).campaign('leader');
      try {
        await (signal ? Promise.race([campaign.wait(), untilAborted(signal)]) : campaign.wait());
      } catch (error) {
        await campaign.resign();
        throw error;
      }
      return () => campaign.resign();
    },
  };
}

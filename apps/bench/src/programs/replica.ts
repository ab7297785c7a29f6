import type { OwnReplica } from '../clients/contender';
import { joinCluster } from '../clients/ours';
import { expose } from '../harness/rpc';

const methods = {
  start: async (ports: number[], asReplica: OwnReplica): Promise<void> => void (await joinCluster(ports, asReplica)),
};

export type ReplicaMethods = typeof methods;
expose(methods);

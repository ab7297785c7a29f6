import type { Seat } from '../clients/contender';
import { joinCluster } from '../clients/ours';
import { expose } from '../harness/rpc';

const methods = { start: async (ports: number[], seat: Seat): Promise<void> => void (await joinCluster(ports, seat)) };

export type ReplicaMethods = typeof methods;
expose(methods);

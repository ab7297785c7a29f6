import { type ClusterStatus, type Processor, readCluster, runtimeOf } from '@xstate-elect/processor';

const PATIENCE = 2000;
const NONE: ClusterStatus = { epoch: 0, voters: [], spares: [], tolerates: -1, replicas: [] };

/** As `readCluster`, but a guest that joins gives up soon after a search that has found no list. */
export const findCluster = (guest: Processor, timeout: number | undefined): Promise<ClusterStatus> =>
  new Promise((resolve, reject) => {
    const giveUp = (): void => {
      if (runtimeOf(guest).replicas.ids.length === 0) resolve(NONE);
    };
    guest.on('waiting', () => setTimeout(giveUp, timeout ?? PATIENCE).unref());
    readCluster(guest, timeout).then(resolve, reject);
  });

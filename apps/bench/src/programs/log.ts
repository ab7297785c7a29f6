import { type Processor, stopProcessor } from '../../../../packages/xstate-elect/src/index';
import { fileStorage } from '../../../../packages/xstate-elect/src/node';
import { joinCluster } from '../clients/ours';
import { common, expose } from '../harness/rpc';

const methods = {
  /** Founds a cluster of one replica, and adds that many released leaderships to its log. */
  async fill(port: number, directory: string, count: number): Promise<void> {
    await stopProcessor(await joinCluster([port], { index: 0, port, directory }));
    await new Promise<void>((resolve, reject) => {
      const log = fileStorage(directory).open('r0', { loaded: () => {}, failed: reject });
      const released = { term: 1, released: 1, ballots: {}, promises: [] };
      for (let key = 1; key < count; key++) log.put(`lease:${key}`, released, () => {});
      log.put('lease:last', released, () => resolve(log.close()));
    });
  },
  /** How long that replica takes to start again, and how much memory it then keeps. */
  async restart(port: number, directory: string): Promise<{ time: number; memory: number }> {
    const before = common.retained();
    const start = performance.now();
    const replica: Processor = await joinCluster([port], { index: 0, port, directory });
    const result = { time: performance.now() - start, memory: common.retained() - before };
    await stopProcessor(replica);
    return result;
  },
};

export type LogMethods = typeof methods;
expose(methods);

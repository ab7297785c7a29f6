import { type Processor, stopProcessor } from '../../../../packages/xstate-elect/src/index';
import { fileStorage } from '../../../../packages/xstate-elect/src/node';
import { joinCluster, putReleased } from '../clients/ours';
import { common, expose } from '../harness/rpc';

const methods = {
  found: async (port: number, directory: string) =>
    stopProcessor(await joinCluster([port], { index: 0, port, directory })),
  /** Adds that many released leaderships to the log of a replica that is not running. */
  async fill(index: number, directory: string, count: number): Promise<void> {
    await new Promise<void>((resolve, reject) => {
      const log = fileStorage(directory).open(`r${index}`, { loaded: () => {}, failed: reject });
      putReleased(log, count).then(() => resolve(log.close()));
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

import { lead, type Processor, startProcessor, whenReady } from '../../../../packages/xstate-elect/src/index';
import { fileStorage, webSocketTransport } from '../../../../packages/xstate-elect/src/node';
import type { Contender, OwnReplica } from './contender';

export async function joinCluster(ports: readonly number[], asReplica?: OwnReplica): Promise<Processor> {
  const ids = ports.map((_, index) => `r${index}`);
  const processor = startProcessor({
    id: asReplica && ids[asReplica.index],
    replicas: Object.fromEntries(ids.map((id, index) => [id, `ws://127.0.0.1:${ports[index]}`])),
    transport: webSocketTransport(asReplica ? { listen: { host: '127.0.0.1', port: asReplica.port } } : {}),
    storage: asReplica && fileStorage(asReplica.directory),
  });
  await whenReady(processor);
  return processor;
}

export const contenderOn = (processor: Processor): Contender => ({
  take: (key, lease, signal) =>
    new Promise((resolve, reject) => {
      // A job that lost its lease runs again in a later term, and must then end at once if it was released.
      let release: (() => void) | undefined;
      const released = new Promise<void>((done) => {
        release = done;
      });
      const ended: Promise<void> = lead(processor, { key, lease, signal }, () => {
        resolve(() => {
          release?.();
          return ended;
        });
        return released;
      }).catch(reject);
    }),
});

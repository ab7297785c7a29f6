import {
  type Log,
  lead,
  type Processor,
  type Storage,
  startProcessor,
  whenReady,
  withLock,
} from '../../../../packages/xstate-elect/src/index';
import { fileStorage, webSocketTransport } from '../../../../packages/xstate-elect/src/node';
import type { Contender, OwnReplica } from './contender';

export async function joinCluster(
  ports: readonly number[],
  asReplica?: OwnReplica,
  storage: Storage | undefined = asReplica && fileStorage(asReplica.directory),
): Promise<Processor> {
  const ids = ports.map((_, index) => `r${index}`);
  const options = {
    id: asReplica && ids[asReplica.index],
    replicas: Object.fromEntries(ids.map((id, index) => [id, `ws://127.0.0.1:${ports[index]}`])),
    transport: webSocketTransport(asReplica ? { listen: { host: '127.0.0.1', port: asReplica.port } } : {}),
    storage,
    ...(asReplica?.forgetAfter && { forgetAfter: asReplica.forgetAfter }),
  };
  const processor = startProcessor(options);
  await whenReady(processor);
  return processor;
}

/** Stores that many keys as having been led once and released. They are the same keys each time. */
export function putReleased(log: Log, count: number): Promise<void> {
  const released = { term: 1, released: 1, ballots: {}, promises: [] };
  for (let key = 1; key < count; key++) log.put(`lease:${key}`, released, () => {});
  return new Promise((durable) => log.put('lease:last', released, durable));
}

export const contenderOn = (processor: Processor): Contender => ({
  lock: (key, lease, section) => withLock(processor, { key, lease, wait: Number.POSITIVE_INFINITY }, section),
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

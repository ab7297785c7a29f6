import type { NatsConnection, Status } from '@nats-io/transport-node';

const watchers = new WeakMap<NatsConnection, Set<(status: Status) => void>>();

/** The client has no way to stop listening for its status, so all who share a connection share one listener. */
export function watchStatus(connection: NatsConnection, watcher: (status: Status) => void): () => void {
  const all = watchers.get(connection) ?? new Set();
  if (!watchers.has(connection)) {
    watchers.set(connection, all);
    void (async () => {
      for await (const status of connection.status()) for (const tell of [...all]) tell(status);
    })();
  }
  all.add(watcher);
  return () => all.delete(watcher);
}

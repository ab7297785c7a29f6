import type { NatsConnection } from '@nats-io/transport-node';

// All that we use of the NATS client's private parts. With a client that lacks one, only that improvement is lost.

interface Protocol {
  readonly transport?: { close?(): unknown };
  flushPending?(): void;
  _doDial?(server: unknown): Promise<void>;
}

const protocolOf = (connection: NatsConnection): Protocol => (connection as { protocol?: Protocol }).protocol ?? {};

/** Makes the client reconnect now. By itself it first waits for a write, which a silent server never takes. */
export const destroySocket = (connection: NatsConnection): void => void protocolOf(connection).transport?.close?.();

/** Writes what has been published. The client leaves that to `queueMicrotask`, which fake timers may have replaced. */
export const writePending = (connection: NatsConnection): void => protocolOf(connection).flushPending?.();

/** The client does not tell why it cannot reconnect. */
export function onDialError(connection: NatsConnection, listener: (error: Error) => void): void {
  const protocol = protocolOf(connection);
  const dial = protocol._doDial?.bind(protocol);
  if (!dial) return;
  protocol._doDial = (server) =>
    dial(server).catch((error) => {
      listener(error);
      throw error;
    });
}

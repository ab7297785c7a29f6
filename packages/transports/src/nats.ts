import type { ConnectionOptions, NatsConnection } from '@nats-io/transport-node';
import { check, type Transport, TransportError, warnOfUnknown } from '@xstate-elect/communicate';
import { afterTurn } from '@xstate-elect/event-loop';
import { defineFollowingTransport } from './define';
import { addressOf } from './helpers';
import { natsFailure, openConnection } from './nats/connection';
import { NatsEndpoint } from './nats/endpoint';
import { NatsFinder } from './nats/finder';
import { readOptions } from './nats/options';
import { checkPrefix } from './nats/subjects';
import { Outbox } from './outbox';

export interface NatsTransportOptions {
  /** Such as `nats://host:4222`. The transport opens a connection of its own, and closes it when it stops. */
  readonly servers?: string | readonly string[];
  /** More options for that connection, such as `tls` or `authenticator`. */
  readonly options?: ConnectionOptions;
  /** Your own connection, instead of `servers`. It is left open. */
  readonly connection?: NatsConnection;
  /** What every subject starts with. Each cluster needs its own. `xstate-elect` by default. */
  readonly prefix?: string;
}

/** Messages travel through NATS, so each processor holds one connection however many replicas there are. */
export function natsTransport(settings: NatsTransportOptions): Transport {
  warnOfUnknown('natsTransport', settings, ['servers', 'options', 'connection', 'prefix']);
  const { servers, options, connection, prefix = 'xstate-elect' } = settings ?? {};
  check((servers === undefined) !== (connection === undefined), 'natsTransport needs either servers or a connection');
  check(connection === undefined || typeof connection?.publish === 'function', 'connection must be a NATS connection');
  check(!(connection && options), 'options apply only with servers: your own connection has its own');
  checkPrefix(prefix);
  const ownOptions = connection ? undefined : readOptions(servers, options);

  return defineFollowingTransport((input, notify) => {
    let endpoint: NatsEndpoint | undefined;
    let peers = input.replicas.filter((id) => id !== input.id);
    const address = addressOf(input);
    const finder = new NatsFinder(address === undefined ? [] : [{ id: input.id, address }], notify);
    const outbox = new Outbox({ defer: afterTurn, notify, write: (peer, frame) => endpoint?.write(peer, frame) });
    const join = (opened: NatsConnection): void => {
      endpoint = new NatsEndpoint(opened, prefix, { input, notify, finder });
      endpoint.setPeers(peers);
      endpoint.start().catch((error: Error) => {
        notify({ type: 'failed', error: error instanceof TransportError ? error : natsFailure(error.message) });
      });
    };
    if (address !== undefined) notify({ type: 'claiming' });
    const close =
      ownOptions &&
      openConnection(ownOptions, { peers: () => peers, notify, failed: finder.noteFailure, opened: join });
    if (connection) join(connection);
    return {
      send: (command) => outbox.post(command),
      setPeers(next) {
        peers = next.map(({ id }) => id);
        endpoint?.setPeers(peers);
      },
      find: () => finder.find(),
      stop() {
        finder.stop();
        outbox.flush();
        endpoint?.stop();
        close?.();
      },
    };
  });
}

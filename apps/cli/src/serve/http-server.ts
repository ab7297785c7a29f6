import { createServer, type Server } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { check, InvalidInputError, quote } from '@xstate-elect/communicate';
import { TRANSPORT_LIMITS } from '@xstate-elect/transports/limits';
import { isLoopback } from '@xstate-elect/transports/websocket/listener';
import { natsOf } from '../cluster';
import { readFile, readSecret } from '../files';
import type { Address } from '../values';
import type { ServeOptions } from './options';

/** Where the replica listens. Over NATS that is nowhere, unless it is told. */
export function listenAddress(options: ServeOptions, own: string): Address | undefined {
  if (natsOf(options) !== undefined) return options.listen;
  const { protocol, hostname, port } = new URL(own);
  const isSecure = protocol === 'wss:';
  // With --listen, a proxy in front may be the one that speaks TLS.
  check(
    options.listen !== undefined || isSecure === (options.tlsCert !== undefined),
    `the address ${quote(own)} ${isSecure ? 'needs --tls-cert and --tls-key' : 'must be wss:// to use --tls-cert'}`,
  );
  const address = options.listen ?? {
    host: hostname.replace(/[[\]]/g, ''),
    port: Number(port || (isSecure ? 443 : 80)),
  };
  check(
    isLoopback(address.host) || readSecret(options) !== undefined,
    `with no secret a replica listens only on loopback, not on ${quote(address.host)}: set XSTATE_ELECT_SECRET`,
  );
  return address;
}

function secureServer(certPath: string, keyPath: string): Server {
  const [cert, key] = [readFile('certificate', certPath), readFile('key', keyPath)];
  try {
    return createSecureServer({ cert, key, handshakeTimeout: TRANSPORT_LIMITS.handshakeTime });
  } catch (error) {
    throw new InvalidInputError(`--tls-cert and --tls-key cannot be used: ${(error as Error).message}`);
  }
}

export function createHttpServer({ tlsCert, tlsKey }: ServeOptions): Server {
  check((tlsCert === undefined) === (tlsKey === undefined), '--tls-cert and --tls-key go together');
  const server = tlsCert === undefined || tlsKey === undefined ? createServer() : secureServer(tlsCert, tlsKey);
  const { guests, handshakes, handshakeTime } = TRANSPORT_LIMITS;
  server.maxConnections = guests + 2 * handshakes;
  // This holds only until a connection becomes a WebSocket.
  return server.setTimeout(handshakeTime);
}

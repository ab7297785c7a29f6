import type { Server } from 'node:http';
import { isIPv4 } from 'node:net';
import type { Duplex } from 'node:stream';
import type { SecureContextOptions } from 'node:tls';
import { check, InvalidInputError, quote } from '@xstate-elect/communicate';
import { afterTask } from '@xstate-elect/event-loop';
import { WebSocketServer } from 'ws';
import type { Notify } from '../define';
import { bareHost, parseUrl } from '../helpers';
import { bind } from './bind';
import { type Channel, SUBPROTOCOL } from './channel';
import { NodeChannel, SOCKET_OPTIONS } from './node-channel';
import { OwnServer, sourceOf } from './own-server';
import { interceptUpgrades, type Upgrader } from './shared-server';

export interface ListenOptions {
  /** A replica's `cert` and `key` for `wss://`, and the `ca` that anyone trusts when dialling. */
  readonly tls?: SecureContextOptions;
  /** Your own HTTP or HTTPS server. The replica answers on it, and opens no port. */
  readonly server?: Server;
  /** Where the replica listens, if not at the host and port of its own address. */
  readonly listen?: { readonly host?: string; readonly port?: number };
  /** The path that it answers on, if a proxy changes the one in its address. */
  readonly path?: string;
  /** The only origins whose pages may connect. By default: any with a secret, and loopback ones without. */
  readonly origins?: readonly string[];
}

export interface ListenerHost {
  readonly address: URL;
  readonly hasSecret: boolean;
  readonly notify: Notify;
  listening(): void;
  accept(channel: Channel, source: string): void;
}

export function isLoopback(host: string): boolean {
  const plain = bareHost(host)
    .toLowerCase()
    .replace(/^::ffff:/, '');
  return plain === 'localhost' || plain === '::1' || (isIPv4(plain) && plain.startsWith('127.'));
}

const needsSecret = (host: string): string =>
  `a replica with no secret listens only on loopback, not on ${quote(host)}: give it a secret`;

const isOrigin = (text: unknown): boolean => typeof text === 'string' && parseUrl(text)?.origin === text.toLowerCase();

export function checkListenOptions({ tls, server, listen, path, origins }: ListenOptions): void {
  check(tls === undefined || (typeof tls === 'object' && tls !== null), 'tls must be an object: { cert, key, ca }');
  check(server === undefined || typeof server?.address === 'function', 'server must be an HTTP or HTTPS server');
  check(!(server && listen), 'give either server or listen, not both');
  check(listen === undefined || (typeof listen === 'object' && listen !== null), 'listen must be { host, port }');
  const { host = 'localhost', port = 1 } = listen ?? {};
  check(typeof host === 'string' && host !== '', 'the host to listen on must be non-empty text');
  check(Number.isInteger(port) && port >= 1 && port <= 65_535, 'the port to listen on must be from 1 to 65535');
  check(path === undefined || (typeof path === 'string' && path.startsWith('/')), 'the path must start with "/"');
  check(
    origins === undefined || (Array.isArray(origins) && origins.every(isOrigin)),
    'origins must be a list such as ["https://app.example.com"], with no path',
  );
}

function reject(socket: Duplex, status: string): void {
  socket.on('error', () => {});
  socket.end(`HTTP/1.1 ${status}\r\nConnection: close\r\nContent-Length: 0\r\n\r\n`, () => socket.destroy());
}

function createUpgrader({ path, origins }: ListenOptions, host: ListenerHost): Upgrader {
  const sockets = new WebSocketServer({ ...SOCKET_OPTIONS, noServer: true, clientTracking: false });
  const mayConnect = (origin: string): boolean =>
    origins
      ? origins.some((allowed) => allowed.toLowerCase() === origin)
      : host.hasSecret || isLoopback(parseUrl(origin)?.hostname ?? '');
  const wants: Upgrader['wants'] = ({ headers, url }) =>
    headers['sec-websocket-protocol'] === SUBPROTOCOL && url?.split('?')[0] === (path ?? host.address.pathname);
  const take: Upgrader['take'] = (request, socket, head) => {
    const { origin } = request.headers;
    const from = sourceOf(socket);
    if (origin !== undefined && !mayConnect(origin)) {
      reject(socket, '403 Forbidden');
      host.notify({ type: 'dropped', from, reason: `refused: a page of the origin ${quote(origin)}` });
      return;
    }
    sockets.handleUpgrade(request, socket, head, (webSocket) => {
      const channel = new NodeChannel(webSocket);
      channel.meter(socket);
      host.accept(channel, from);
    });
  };
  return { wants, take };
}

function shareServer(server: Server, upgrader: Upgrader, host: ListenerHost): () => void {
  const exposure = (): string | undefined => {
    const bound = server.address();
    const isSafe = host.hasSecret || bound === null || typeof bound === 'string' || isLoopback(bound.address);
    return isSafe ? undefined : needsSecret(bound.address);
  };
  const begin = (): void => {
    const problem = exposure();
    if (problem) host.notify({ type: 'failed', error: new InvalidInputError(problem) });
    else host.listening();
  };
  const detach = interceptUpgrades(server, { ...upgrader, wants: (request) => upgrader.wants(request) && !exposure() });
  server.on('listening', begin);
  if (server.listening) afterTask(begin);
  return () => {
    server.off('listening', begin);
    detach();
  };
}

function openServer({ tls, listen }: ListenOptions, upgrader: Upgrader, host: ListenerHost): () => void {
  const { address } = host;
  const isSecure = address.protocol === 'wss:';
  const name = bareHost(listen?.host ?? address.hostname);
  const port = listen?.port ?? Number(address.port || (isSecure ? 443 : 80));
  const hasCertificate = Boolean(tls?.pfx || (tls?.cert && tls.key));
  check(host.hasSecret || isLoopback(name), needsSecret(name));
  // With `listen`, a proxy in front may be the one that speaks TLS.
  check(isSecure === hasCertificate || !!listen, `the address ${quote(address.href)} ${mismatch(isSecure)}`);
  const own = new OwnServer(hasCertificate ? tls : undefined);
  own.server.on('upgrade', (request, socket, head) => {
    own.upgraded(socket);
    if (upgrader.wants(request)) upgrader.take(request, socket, head);
    else reject(socket, '404 Not Found');
  });
  const stopBinding = bind(own.server, { host: name, port }, host);
  return () => {
    stopBinding();
    own.close();
  };
}

const mismatch = (isSecure: boolean): string =>
  isSecure ? 'needs a certificate: give tls: { cert, key }' : 'must start with wss:// to use the certificate';

/** Makes a replica reachable. Returns the way to stop that. */
export function listen(options: ListenOptions, host: ListenerHost): () => void {
  const upgrader = createUpgrader(options, host);
  return options.server ? shareServer(options.server, upgrader, host) : openServer(options, upgrader, host);
}

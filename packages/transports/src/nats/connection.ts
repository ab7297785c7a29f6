import { unescape as unescapeUrl } from 'node:querystring';
import {
  AuthorizationError,
  type ConnectionOptions,
  connect,
  InvalidArgumentError,
  type NatsConnection,
  type Status,
} from '@nats-io/transport-node';
import { check, oneLine, TransportError } from '@xstate-elect/communicate';
import type { Notify } from '../define';
import { isCertificateError, parseUrl } from '../helpers';
import { TRANSPORT_LIMITS } from '../limits';

/** The client's own defaults give up after ten tries, and take minutes to notice a silent server. */
const DEFAULTS: ConnectionOptions = {
  maxReconnectAttempts: -1,
  reconnectTimeWait: 250,
  pingInterval: 2000,
  maxPingOut: 3,
  timeout: TRANSPORT_LIMITS.handshakeTime,
};

/** The client ignores the scheme and the credentials of a URL, so they become options here. */
export function readServers(servers: unknown): ConnectionOptions {
  const texts: unknown[] = Array.isArray(servers) ? servers : [servers];
  check(texts.length > 0, 'the list of NATS servers is empty');
  const urls = texts.map((text) => {
    const url = typeof text === 'string' ? parseUrl(text.includes('://') ? text : `nats://${text}`) : undefined;
    // The URL is not quoted, since it may hold a password.
    check(!!url?.hostname && /^(nats|tls):$/.test(url.protocol), 'a NATS server must look like nats://host:port');
    return url;
  });
  const { username = '', password = '' } = urls.find((url) => url.username) ?? {};
  const [user, pass] = [username, password].map((text) => unescapeUrl(text));
  return {
    servers: urls.map((url) => url.host),
    ...(urls.some((url) => url.protocol === 'tls:') && { tls: {} }),
    ...(user && (pass ? { user, pass } : { token: user })),
  };
}

export const natsFailure = (cause: string): TransportError => new TransportError(oneLine(`cannot use NATS: ${cause}`));

/** Connects, however long a server takes to appear. Returns the way to close the connection or give up. */
export function openConnection(
  options: ConnectionOptions,
  notify: Notify,
  opened: (connection: NatsConnection) => void,
): () => void {
  let connection: NatsConnection | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let lastReason: string | undefined;
  let stopped = false;

  function retry(error: NodeJS.ErrnoException): void {
    const isFinal =
      error instanceof AuthorizationError || error instanceof InvalidArgumentError || isCertificateError(error);
    if (isFinal) {
      notify({ type: 'failed', error: natsFailure(error.message) });
      return;
    }
    if (!stopped) timer = setTimeout(attempt, 250 + Math.random() * 250);
    const reason = `cannot connect: ${error.message}`;
    if (reason !== lastReason) notify({ type: 'dropped', from: 'NATS', reason });
    lastReason = reason;
  }

  function attempt(): void {
    connect({ ...DEFAULTS, ...options, waitOnFirstConnect: false }).then((made) => {
      connection = made;
      if (stopped) void made.close();
      else opened(made);
    }, retry);
  }

  attempt();
  return () => {
    stopped = true;
    clearTimeout(timer);
    if (!connection) return;
    const close = (): void => {
      clearTimeout(timer);
      void connection?.close();
    };
    timer = setTimeout(close, TRANSPORT_LIMITS.flushTime);
    connection.flush().then(close, close);
  };
}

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

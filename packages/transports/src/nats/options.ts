import { unescape as unescapeUrl } from 'node:querystring';
import type { ConnectionOptions } from '@nats-io/transport-node';
import { check } from '@xstate-elect/communicate';
import { parseUrl } from '../helpers';
import { TRANSPORT_LIMITS } from '../limits';

/** The client's own defaults give up after ten tries or two authorization errors, and take minutes to notice a silent server. */
const DEFAULTS: ConnectionOptions = {
  maxReconnectAttempts: -1,
  ignoreAuthErrorAbort: true,
  reconnectTimeWait: 250,
  pingInterval: 2000,
  maxPingOut: 3,
  timeout: TRANSPORT_LIMITS.handshakeTime,
};

/** The client ignores the scheme and the credentials of a URL, so they become options here. */
export function readOptions(servers: unknown, options: ConnectionOptions = {}): ConnectionOptions {
  const texts: unknown[] = Array.isArray(servers) ? servers : [servers];
  check(texts.length > 0, 'the list of NATS servers is empty');
  const urls = texts.map((text) => {
    const url = typeof text === 'string' ? parseUrl(text.includes('://') ? text : `nats://${text.trim()}`) : undefined;
    // The URL is not quoted, since it may hold a password.
    check(!!url?.hostname && /^(nats|tls):$/.test(url.protocol), 'a NATS server must look like nats://host:port');
    return url;
  });
  const { username = '', password = '' } = urls.find((url) => url.username) ?? {};
  const [user, pass] = [username, password].map((text) => unescapeUrl(text));
  const given: ConnectionOptions = Object.fromEntries(
    Object.entries(options ?? {}).filter(([, value]) => value !== undefined),
  );
  return {
    ...DEFAULTS,
    servers: urls.map((url) => url.host),
    ...(user && (pass ? { user, pass } : { token: user })),
    ...given,
    // Last, so that no option can turn it off.
    ...(urls.some((url) => url.protocol === 'tls:') && { tls: { ...given.tls } }),
  };
}

import { check, checkDuration, quote, type TransportInput } from '@xstate-elect/communicate';
import { parseUrl } from '../helpers';

export interface DialOptions {
  /** Shared by the whole cluster. Each side of a connection proves that it holds it, and it is never sent. */
  readonly secret?: string;
  /** Milliseconds between pings on a quiet connection, which is closed after three go unanswered. 2000 by default. */
  readonly heartbeat?: number;
}

export function checkDialOptions(options: DialOptions): { secret: string | undefined; heartbeat: number } {
  check(typeof options === 'object' && options !== null, 'the options of webSocketTransport must be an object');
  const { secret, heartbeat = 2000 } = options;
  check(secret === undefined || (typeof secret === 'string' && secret !== ''), 'the secret must be non-empty text');
  return { secret, heartbeat: checkDuration('heartbeat', heartbeat, 10, 3_600_000) };
}

function readAddress(id: string, address: string): URL {
  const url = parseUrl(address);
  const subject = `the address of replica ${quote(id)}`;
  check(!url?.username && !url?.password, `${subject} must not hold a user name or password`);
  check(
    url !== undefined && /^wss?:$/.test(url.protocol) && url.port !== '0' && !address.includes('#'),
    `${subject} must look like ws://host:port or wss://host:port, not ${quote(address)}`,
  );
  return url;
}

export function readAddresses({ replicas, addresses }: TransportInput): Map<string, URL> {
  check(addresses !== undefined, 'webSocketTransport needs the replicas as addresses by id: { a: "ws://host:port" }');
  return new Map(replicas.map((id) => [id, readAddress(id, addresses.get(id) ?? '')]));
}

import { check, checkDuration, type Peer, quote, type TransportInput } from '@xstate-elect/communicate';
import { addressOf, parseUrl } from '../helpers';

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

function readUrl(subject: string, address: string): URL {
  const url = parseUrl(address);
  check(!url?.username && !url?.password, `${subject} must not hold a user name or password`);
  check(
    url !== undefined && /^wss?:$/.test(url.protocol) && url.port !== '0' && !address.includes('#'),
    `${subject} must look like ws://host:port or wss://host:port, not ${quote(address)}`,
  );
  return url;
}

export const readAddress = (id: string, address: string): URL =>
  readUrl(`the address of replica ${quote(id)}`, address);

export interface Places {
  /** Where this processor listens, as the user wrote it, unless it is a guest. */
  readonly address: string | undefined;
  /** The other replicas of the configured list. */
  readonly peers: readonly Peer[];
  readonly join: readonly URL[];
}

/** Throws unless every address of the input is sound. */
export function readPlaces(input: TransportInput): Places {
  const { id, replicas, addresses, join, address } = input;
  check(!!(addresses ?? join), 'webSocketTransport needs the replicas as addresses by id: { a: "ws://host:port" }');
  const listed = replicas.map((one) => ({ id: one, address: addresses?.get(one) ?? '' }));
  for (const one of listed) readAddress(one.id, one.address);
  if (address !== undefined) {
    const isWildcard = ['0.0.0.0', '[::]'].includes(readUrl('address', address).hostname);
    check(!isWildcard, `address must be one at which others reach this process, not ${quote(address)}`);
  }
  return {
    address: addressOf(input),
    peers: listed.filter((one) => one.id !== id),
    join: (join ?? []).map((entry) => readUrl('each address of join', entry)),
  };
}

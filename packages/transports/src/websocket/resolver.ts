import dns, { type LookupAddress } from 'node:dns';
import { isIP } from 'node:net';
import { bareHost } from '../helpers';
import type { Channel, Failure } from './channel';
import { explain } from './failures';
import type { Target } from './finder';

/** `name` is the URL that `address` was resolved from, if it was. */
type Connect = (address: URL, name?: URL) => Channel;

function targetOf(name: URL, { address: ip, family }: LookupAddress, connect: Connect): Target {
  const host = family === 6 ? `[${ip}]` : ip;
  const address = `${name.protocol}//${host}${name.port && `:${name.port}`}${name.pathname}${name.search}`;
  return { address, family, connect: () => connect(new URL(address), name) };
}

/** Returns the way to turn a URL into all the addresses that its host has at that moment. */
export function createResolver(connect: Connect): (url: URL) => Promise<readonly Target[] | Failure> {
  // A lookup cannot be cancelled, so one that hangs is awaited again. More of them would fill Node's thread pool.
  const pending = new Map<string, Promise<LookupAddress[]>>();
  return async (url) => {
    const host = bareHost(url.hostname);
    if (isIP(host)) return [{ address: url.href, connect: () => connect(url) }];
    try {
      const lookup = pending.get(host) ?? dns.promises.lookup(host, { all: true }).finally(() => pending.delete(host));
      pending.set(host, lookup);
      const unique = new Map((await lookup).map((entry) => [entry.address, entry]));
      if (unique.size === 0) return { reason: 'its host name has no address' };
      return [...unique.values()].map((entry) => targetOf(url, entry, connect));
    } catch (error) {
      return explain(error as NodeJS.ErrnoException, false);
    }
  };
}

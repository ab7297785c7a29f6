// Who hosts what, as the leases show it.
import { type Holding, readLeaders } from '@xstate-elect/leadership';
import type { Processor } from '@xstate-elect/processor';
import { ACTOR_LIMITS } from '../limits';
import { type Address, hostPool, SINGLETON_VALUE, shardOf, shardPool } from '../names';

export interface HostedSingleton {
  readonly key: string;
  readonly host: string | null;
  readonly token?: number;
}

export interface HostedKind {
  readonly kind: string;
  /** Null while its hosts have yet to take a shard. */
  readonly shards: number | null;
  /** In order of id, each with how many shards it holds. */
  readonly hosts: readonly { readonly id: string; readonly shards: number }[];
}

export interface Hosted {
  readonly singletons: readonly HostedSingleton[];
  readonly kinds: readonly HostedKind[];
  /** The holdings that are no part of either. */
  readonly leaders: readonly Holding[];
}

// A pool's name ends with the key, so that of an empty key is the prefix of all.
const SHARD_POOLS = shardPool({ key: '', isSingleton: false });
const HOST_POOLS = hostPool({ key: '', isSingleton: false });
const COPY_POOLS = hostPool({ key: '', isSingleton: true });

export const isShardPool = (pool: string): boolean => pool.startsWith(SHARD_POOLS);

const isIn = ({ key, name }: Holding, pools: string): boolean => name !== undefined && key.startsWith(pools);
const isSingleton = ({ name, value }: Holding): boolean =>
  name === undefined && JSON.stringify(value) === JSON.stringify(SINGLETON_VALUE);
const shardsIn = (holding: Holding | undefined): number | null => Number(Object(holding?.value).shards) || null;

/** Sorts the leases that hosts hold from those of users. */
function sortHoldings(holdings: readonly Holding[]): Hosted {
  const singletons: HostedSingleton[] = [];
  const leaders: Holding[] = [];
  const kinds = new Map<string, { shards: number | null; hosts: Map<string, number> }>();
  for (const holding of holdings) {
    const { key, id, token } = holding;
    const pools = [SHARD_POOLS, HOST_POOLS].find((one) => isIn(holding, one));
    if (pools) {
      const kind = kinds.get(key.slice(pools.length)) ?? { shards: null, hosts: new Map<string, number>() };
      kinds.set(key.slice(pools.length), kind);
      kind.shards ??= shardsIn(holding);
      kind.hosts.set(id, (kind.hosts.get(id) ?? 0) + Number(pools === SHARD_POOLS));
    } else if (isSingleton(holding)) singletons.push({ key, host: id, token });
    else if (!isIn(holding, COPY_POOLS)) leaders.push(holding);
  }
  const inOrder = <Value>(map: Map<string, Value>) => [...map].sort(([a], [b]) => (a < b ? -1 : 1));
  return {
    singletons,
    kinds: inOrder(kinds).map(([kind, { shards, hosts }]) => ({
      kind,
      shards,
      hosts: inOrder(hosts).map(([id, held]) => ({ id, shards: held })),
    })),
    leaders,
  };
}

/** As `readLeaders`, sorted. With a key, only the leader, pool, singleton and kind of that name. */
export async function readHosted(processor: Processor, options: { key?: string; timeout?: number }): Promise<Hosted> {
  const { key, timeout } = options;
  const kind = key !== undefined && key.length <= ACTOR_LIMITS.nameLength ? { key, isSingleton: false } : undefined;
  const keys = kind ? [key, shardPool(kind), hostPool(kind)] : [key];
  const holdings = await Promise.all(keys.map((one) => readLeaders(processor, { key: one, timeout })));
  return sortHoldings(holdings.flat());
}

/** The id of the processor that hosts this actor now, if any does. */
export async function readHost(
  processor: Processor,
  address: Address,
  id: string,
  timeout: number,
): Promise<string | undefined> {
  const holdings = await readLeaders(processor, {
    key: address.isSingleton ? address.key : shardPool(address),
    timeout,
  });
  if (address.isSingleton) return holdings.find(isSingleton)?.id;
  return holdings.find((holding) => holding.name === shardOf(id, shardsIn(holding) ?? 1))?.id;
}

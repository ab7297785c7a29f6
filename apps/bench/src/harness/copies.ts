import type { CopyMethods } from '../programs/copy';
import { type Remote, type Testbed, until } from './testbed';

export type Copy = Remote<CopyMethods>;

export const SHARDS = 64;

export const counterIds = (count: number, from = 0): string[] =>
  Array.from({ length: count }, (_, index) => `c${from + index}`);

/** A guest that has yet to start its entities. */
export async function connectCopy(testbed: Testbed, ports: readonly number[], label = 'host'): Promise<Copy> {
  const copy = testbed.fork<CopyMethods>('copy', label);
  await copy.connect(ports);
  return copy;
}

export async function startHost(
  testbed: Testbed,
  ports: readonly number[],
  options: { lease?: number; idle?: number } = {},
): Promise<Copy> {
  const host = await connectCopy(testbed, ports);
  await host.start({ shards: SHARDS, ...options });
  return host;
}

/** A guest that hosts nothing. */
export async function startCaller(testbed: Testbed, ports: readonly number[]): Promise<Copy> {
  const caller = await connectCopy(testbed, ports, 'caller');
  await caller.start({ host: false });
  await caller.watchShards();
  return caller;
}

/** Waits until that many hosts hold all the shards, evenly to within one. Returns each shard's holder. */
export const untilEven = (caller: Copy, hosts: number): ReturnType<Copy['holders']> =>
  until(`${hosts} hosts with even shares`, async () => {
    const holders = await caller.holders();
    const ids = [...new Set(holders.map(({ id }) => id))];
    const shares = ids.map((id) => holders.filter((holder) => holder.id === id).length);
    const isEven = ids.length === hosts && Math.max(...shares) - Math.min(...shares) <= 1;
    return holders.length === SHARDS && isEven && holders;
  });

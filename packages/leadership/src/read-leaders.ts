import {
  type CommunicateOutput,
  checkKey,
  communicateMachine,
  Declined,
  newParticipant,
  scopeFor,
} from '@xstate-elect/communicate';
import { type Processor, runCall, runtimeOf } from '@xstate-elect/processor';
import { type Leader, leaderOf } from './leader';
import { poolIn } from './registers/leased-name-space';
import type { Listing, View } from './registers/messages';

/** A key's leader or, with `name`, the holder of that name in the pool `key`. */
export interface Holding extends Leader {
  readonly key: string;
  readonly name?: number;
}

/** The newest holder of each register in the listings. */
function newest(listings: readonly Listing[]): Listing {
  const byKey = new Map<string, Listing[number]>();
  for (const entry of listings.flat().sort((a, b) => a.token - b.token)) byKey.set(entry.key, entry);
  return [...byKey.values()];
}

/** Who leads now, as a quorum sees it: one key and the pool of that name, or all that the replicas list. */
export async function readLeaders(
  processor: Processor,
  options: { key?: string; timeout?: number },
): Promise<Holding[]> {
  const only = options.key === undefined ? undefined : checkKey('key', options.key);
  const ask = async <Body>(space: string, key: string, body: object): Promise<readonly Body[]> => {
    const scope = { ...scopeFor(newParticipant(runtimeOf(processor)), space, key), timeout: options.timeout ?? 10_000 };
    try {
      const output: CommunicateOutput = await runCall(
        processor,
        communicateMachine,
        'read',
        { scope, body },
        undefined,
      );
      return output.views as Body[];
    } catch (error) {
      if (error instanceof Declined) return error.bodies as Body[];
      throw error;
    }
  };
  const peek = async (key: string): Promise<Listing[]> =>
    (await ask<View>('lease', key, { op: 'peek', waiting: false })).map(({ token, holder }) =>
      holder ? [{ key, token, holder }] : [],
    );
  const [keys, names] = await Promise.all([
    only === undefined ? ask<Listing>('lease', '', { op: 'list' }) : peek(only),
    ask<Listing>('leasedName', '', { op: 'list' }),
  ]);
  const holdings: Holding[] = [
    ...newest(keys).map(({ key, token, holder }) => ({ key, ...leaderOf(holder, token) })),
    ...newest(names).map(({ key, token, holder }) => ({
      key: poolIn(key),
      name: Number.parseInt(key, 10),
      ...leaderOf(holder, token),
    })),
  ];
  return holdings
    .filter(({ key }) => key === (only ?? key))
    .sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key) || (a.name ?? -1) - (b.name ?? -1));
}

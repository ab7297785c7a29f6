import {
  checkKey,
  communicateMachine,
  Declined,
  extend,
  newParticipant,
  type Scope,
  scopeFor,
} from '@xstate-elect/communicate';
import { type Processor, runCall, runtimeOf } from '@xstate-elect/processor';
import { nameIn } from '@xstate-elect/renaming';
import { type Leader, leaderOf } from '../leader';
import { poolIn } from '../registers/leased-name-space';
import { type Listing, poolTopic, type View } from '../registers/messages';
import { listingMachine } from './listing';

/** A key's leader or, with `name`, the holder of that name in the pool `key`. */
export interface Holding extends Leader {
  readonly key: string;
  readonly name?: number;
}

/** Who leads now, as a quorum sees it: one key and the pool of that name, or all. */
export async function readLeaders(
  processor: Processor,
  options: { key?: string; timeout?: number },
): Promise<Holding[]> {
  const only = options.key === undefined ? undefined : checkKey('key', options.key);
  const scopeOf = (space: string, key: string): Scope =>
    extend(scopeFor(newParticipant(runtimeOf(processor)), space, key), { timeout: options.timeout ?? 10_000 });
  const list = async (space: string, topic: string): Promise<Listing> =>
    (await runCall(processor, listingMachine, 'list', { scope: scopeOf(space, topic) })).holders;
  const peek = async (key: string): Promise<Listing> => {
    const input = { scope: scopeOf('lease', key), body: { op: 'peek', waiting: false } };
    const views = await runCall(processor, communicateMachine, 'peek', input).then(
      () => [],
      (error) => (error instanceof Declined ? (error.bodies as View[]) : Promise.reject(error)),
    );
    const held = views.flatMap(({ token, holder }) => (holder ? [{ key, token, holder }] : []));
    return held.sort((a, b) => b.token - a.token).slice(0, 1);
  };
  const [keys, names] = await Promise.all([
    only === undefined ? list('lease', '') : peek(only),
    list('leasedName', only === undefined ? '' : poolTopic(only)),
  ]);
  const holdings: Holding[] = [
    ...keys.map(({ key, token, holder }) => ({ key, ...leaderOf(holder, token) })),
    ...names.map(({ key, token, holder }) => ({
      key: poolIn(key),
      name: nameIn(key),
      ...leaderOf(holder, token),
    })),
  ];
  return holdings
    .filter(({ key }) => key === (only ?? key))
    .sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key) || (a.name ?? -1) - (b.name ?? -1));
}

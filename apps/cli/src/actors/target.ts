import { type Address, checkName, look, lookAtCounts, type Stored } from '@xstate-elect/cluster-actors/tools/index';
import { InvalidInputError, quote } from '@xstate-elect/communicate';
import type { Processor } from '@xstate-elect/processor';
import { print, printIndented } from '../output';
import type { ActorOptions } from './options';

/** The singleton or the entity that a command is about. A singleton's id is empty. */
export interface Target {
  readonly address: Address;
  readonly id: string;
}

export function targetOf(key: string, { entity }: ActorOptions): Target {
  const isSingleton = entity === undefined;
  return {
    address: { key: checkName(isSingleton ? 'key' : 'kind', key), isSingleton },
    id: isSingleton ? '' : checkName("entity's id", entity),
  };
}

/** Whether a host has ever stored the singleton, or fixed the kind's number of shards. */
async function exists(guest: Processor, address: Address, timeout: number): Promise<boolean> {
  return address.isSingleton
    ? (await look(guest, address, '', timeout)).snapshot !== null
    : (await lookAtCounts(guest, address.key, timeout)).length > 0;
}

/** Whether the singleton or the kind exists. It throws if `--entity` was forgotten, or given by mistake. */
export async function checkKnown(guest: Processor, address: Address, timeout: number): Promise<boolean> {
  const { key, isSingleton } = address;
  if (await exists(guest, address, timeout)) return true;
  if (!(await exists(guest, { key, isSingleton: !isSingleton }, timeout))) return false;
  throw new InvalidInputError(
    `${quote(key)} is ${isSingleton ? 'a kind of entities: name one with --entity' : 'a singleton: leave out --entity'}`,
  );
}

export const unknown = ({ key, isSingleton }: Address): string =>
  `no ${isSingleton ? 'singleton' : 'kind'} ${quote(key)} has ever been hosted here`;

export function printState(options: ActorOptions, key: string, { version, snapshot }: Stored, stale: boolean): void {
  const state: unknown = JSON.parse(snapshot ?? 'null');
  if (options.json) print(options, { key, entity: options.entity, version, stale, state }, '');
  else printIndented(state);
}

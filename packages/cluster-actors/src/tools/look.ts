// Reading stored state with no host. Nothing here raises a fence or writes, so it disturbs no host. In return it may
// show a step that was never acknowledged and will be taken back, or one that a host has since gone past.
import {
  CHECKPOINT,
  type CheckpointRequest,
  type Found,
  fenceKey,
  highestFound,
  kindKey,
} from '@xstate-elect/checkpoint';
import { communicateMachine, extend, newParticipant, RefusedError, scopeFor } from '@xstate-elect/communicate';
import { type Processor, runCall, runtimeOf } from '@xstate-elect/processor';
import { decodeRecord, NOTHING, type Step, Unreadable } from '../host/record';
import { type Address, actorName, describe, shardName, shardOf } from '../names';

export type Stored = Pick<Step, 'version' | 'snapshot'>;

async function askQuorum(
  processor: Processor,
  key: string,
  body: CheckpointRequest,
  timeout: number,
): Promise<readonly unknown[]> {
  const scope = extend(scopeFor(newParticipant(runtimeOf(processor)), CHECKPOINT, key), { timeout });
  return (await runCall(processor, communicateMachine, 'look', { scope, body })).views;
}

/**
 * The numbers of shards that a quorum knows for a kind: none if it was never hosted. There are several only if a
 * replica that missed its first use has accepted another number since, under which nothing is stored.
 */
export async function lookAtCounts(processor: Processor, kind: string, timeout: number): Promise<number[]> {
  const counts = (await askQuorum(processor, kindKey(kind), { op: 'count' }, timeout)) as number[];
  return [...new Set(counts)].filter((count) => count > 0);
}

/** The latest step of an actor that a quorum holds. */
export async function look(processor: Processor, address: Address, id: string, timeout: number): Promise<Stored> {
  for (const shards of address.isSingleton ? [1] : await lookAtCounts(processor, address.key, timeout)) {
    const fence = fenceKey(shardName(address, shardOf(id, shards)));
    const views = await askQuorum(processor, fence, { op: 'read', names: [actorName(id)] }, timeout);
    const [checkpoint] = highestFound(views as Found[]).found;
    const record = checkpoint && decodeRecord(checkpoint.value);
    if (record instanceof Unreadable)
      throw new RefusedError(`${describe(address, id)} cannot be read: ${record.message}`);
    if (record) return record.step;
  }
  return NOTHING;
}

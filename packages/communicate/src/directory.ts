import type { AnyActorRef } from 'xstate';
import { check } from './checks';
import { ProcessorStoppedError } from './errors';
import type { Link } from './link';

// A context holds a processor as text, its address, so that snapshots are JSON. This file turns that back into
// the running processor: by system id first, and then among the processors of this process.

/** A processor: its actor, its system id, or the `id` that it was started with. */
export type ProcessorOrId = AnyActorRef | string;

const byActor = new WeakMap<AnyActorRef, Link>();
const byAddress = new Map<string, Link>();
const waiters = new Set<() => void>();
let twins = 0;

/** A processor's id, made unique if another in this process has it too. */
export const freeAddress = (id: string): string => (byAddress.has(id) ? `${id}#${++twins}` : id);

export function register(processor: AnyActorRef, link: Link): void {
  byActor.set(processor, link);
  byAddress.set(link.address, link);
  for (const wake of [...waiters]) wake();
}

export const unregister = (link: Link): void => void byAddress.delete(link.address);

export function findLink(asker: AnyActorRef, address: string): Link | undefined {
  const named: AnyActorRef | undefined = asker.system.get(address);
  return (named && byActor.get(named)) ?? byAddress.get(address);
}

export function linkAt(asker: AnyActorRef, address: string): Link {
  const link = findLink(asker, address);
  if (!link) throw new ProcessorStoppedError(address);
  return link;
}

export function linkOf(processor: AnyActorRef): Link {
  const link = byActor.get(processor);
  check(link !== undefined, 'expected a started processor, as startProcessor returns');
  return link;
}

export function addressOf(processor: ProcessorOrId): string {
  if (typeof processor === 'string') return processor;
  const systemId = (processor as { systemId?: string } | undefined)?.systemId;
  if (systemId && !byActor.has(processor)) return systemId;
  const link = linkOf(processor);
  // Its address may have passed to another processor since.
  if (link.ended) throw link.ended;
  return link.address;
}

/** Calls `wake` whenever a processor starts, until the returned function is called. */
export function onRegister(wake: () => void): () => void {
  waiters.add(wake);
  return () => waiters.delete(wake);
}

import type { AnyActorRef } from 'xstate';
import type { Caller } from './caller';
import { ProcessorStoppedError } from './errors';

// A processor is passed from machine to machine under a symbol, which JSON leaves out. So a snapshot holds only its
// address, and the directory is for those who have no more than that: a restored snapshot, or a user's text.

// Copies of this package in one process share these. The number changes when they could not work together.
const PASSED = Symbol.for('xstate-elect.processor.1');
const DIRECTORY = Symbol.for('xstate-elect.directory.1');

/** Names a processor, and carries it too if it was made by `refTo`. */
export interface ProcessorRef {
  /** The processor's address. */
  readonly processor: string;
}

interface Directory {
  readonly byAddress: Map<string, Caller>;
  readonly waiters: Set<() => void>;
  twins: number;
}

function directory(): Directory {
  const shared = globalThis as { [DIRECTORY]?: Directory };
  shared[DIRECTORY] ??= { byAddress: new Map(), waiters: new Set(), twins: 0 };
  return shared[DIRECTORY];
}

/** The processor that a reference carries, or that an actor is. */
export const passedIn = (holder: object): Caller | undefined => (holder as { [PASSED]?: Caller })[PASSED];

export const refTo = (caller: Caller): ProcessorRef =>
  ({ processor: caller.address, [PASSED]: caller }) as ProcessorRef;

/** Only the reference, out of anything that holds one. */
export const refIn = (ref: ProcessorRef): ProcessorRef =>
  ({ processor: ref.processor, [PASSED]: passedIn(ref) }) as ProcessorRef;

/** Text is a system id in the asker's system, or else an address. */
export function findCaller(ref: ProcessorRef, asker: AnyActorRef): Caller | undefined {
  return passedIn(ref) ?? passedIn(asker.system.get(ref.processor) ?? {}) ?? directory().byAddress.get(ref.processor);
}

export function callerOf(ref: ProcessorRef, asker: AnyActorRef): Caller {
  const caller = findCaller(ref, asker);
  if (!caller) throw new ProcessorStoppedError(ref.processor);
  return caller;
}

export const callersWithId = (id: string): Caller[] =>
  [...directory().byAddress.values()].filter((caller) => caller.id === id || caller.address === id);

/** A processor's id, made unique if another in this process has it too. */
export const freeAddress = (id: string): string =>
  directory().byAddress.has(id) ? `${id}#${++directory().twins}` : id;

export function register(actor: AnyActorRef, caller: Caller): void {
  Object.defineProperty(actor, PASSED, { value: caller, configurable: true });
  directory().byAddress.set(caller.address, caller);
  for (const wake of [...directory().waiters]) wake();
}

export const unregister = (caller: Caller): void => void directory().byAddress.delete(caller.address);

/** Calls `wake` whenever a processor starts, until the returned function is called. */
export function onRegister(wake: () => void): () => void {
  directory().waiters.add(wake);
  return () => directory().waiters.delete(wake);
}

// A hosted machine and its children, as a tree that is stored and restored whole.
import { InvalidInputError, quote } from '@xstate-elect/communicate';
import { isActor, isOrphan, isPersistedRef, parentOf, persistedRef, stopActor } from '@xstate-elect/xstate-adapter';
import { type AnyActorRef, isMachineSnapshot, type Snapshot } from 'xstate';
import { ACTOR_LIMITS } from '../limits';

/** The keys in `children` that lead down from the root to an actor. */
export type Path = string[];
export type Paths = ReadonlyMap<AnyActorRef, Path>;

export type Persisted = Snapshot<unknown> & {
  children?: Record<string, { snapshot: Persisted }>;
  context?: unknown;
  input?: unknown;
};

const childrenOf = (actor: AnyActorRef): Record<string, AnyActorRef> => actor.getSnapshot().children ?? {};

export const actorAt = (root: AnyActorRef, path: readonly string[]): AnyActorRef | undefined =>
  path.reduce<AnyActorRef | undefined>((actor, key) => actor && childrenOf(actor)[key], root);

export function pathsIn(root: AnyActorRef): Paths {
  const paths = new Map<AnyActorRef, Path>([[root, []]]);
  for (const [actor, path] of paths) {
    if (actor.getSnapshot().status === 'error') continue;
    for (const [key, child] of Object.entries(childrenOf(actor))) if (child) paths.set(child, [...path, key]);
  }
  return paths;
}

/** Stops what a failed child has left running. Throws if a machine has lost a child to another of the same id. */
export function dealWithStrays(running: ReadonlySet<AnyActorRef>, paths: Paths): void {
  for (const actor of [...running]) {
    if (paths.has(actor)) continue;
    const parent = parentOf(actor) as AnyActorRef;
    if (isOrphan(actor)) stopActor(actor);
    else if (paths.has(parent) && isMachineSnapshot(parent.getSnapshot())) {
      throw new InvalidInputError(
        `two children of ${quote(parent.id)} have one id, or none, so one could not be stored`,
      );
    }
  }
}

/** A copy of `value` with `replace` applied to each actor in it, or `value` itself if it has none. */
function mapActors(
  value: unknown,
  replace: (actor: AnyActorRef) => unknown,
  depth: number = ACTOR_LIMITS.depth,
): unknown {
  if (typeof value !== 'object' || value === null || depth === 0) return value;
  if (isActor(value)) return replace(value);
  let copy: Record<string, unknown> | undefined;
  for (const [key, inner] of Object.entries(value)) {
    const mapped = mapActors(inner, replace, depth - 1);
    if (Object.is(mapped, inner)) continue;
    copy ??= (Array.isArray(value) ? [...value] : { ...value }) as Record<string, unknown>;
    copy[key] = mapped;
  }
  return copy ?? value;
}

/**
 * XState's persisted snapshot, with the path of each actor that a context or an input holds. XState itself restores
 * only a machine's own children.
 */
export function persist(root: AnyActorRef, paths: Paths): Persisted {
  const refTo = (actor: AnyActorRef): object => {
    const path = paths.get(actor);
    if (path || actor.getSnapshot().status !== 'active') return { ...persistedRef(actor), path: path ?? null };
    throw new InvalidInputError(`the snapshot holds the actor ${quote(actor.id)}, which is no part of the machine`);
  };
  const mend = (actor: AnyActorRef, persisted: Persisted): Persisted => {
    // A child that has failed stays in its parent's snapshot. Its error is no reason to refuse the step.
    if (persisted.status === 'error')
      return { ...persisted, error: null, input: undefined, ...(persisted.children && { children: {} }) };
    const { context, children } = actor.getSnapshot();
    if (!persisted.children) return mapActors(persisted, refTo) as Persisted;
    if (persisted.context !== context) persisted.context = mapActors(context, refTo);
    for (const [key, child] of Object.entries(persisted.children)) child.snapshot = mend(children[key], child.snapshot);
    return persisted;
  };
  return mend(root, root.getPersistedSnapshot());
}

/** Call it before XState restores the snapshot, and what it returns after that. It puts the actors back. */
export function findRefs(persisted: Persisted): (root: AnyActorRef) => void {
  const refs: [holder: Record<string, unknown>, key: string, path: Path | null][] = [];
  const search = (holder: unknown): void => {
    if (typeof holder !== 'object' || holder === null) return;
    for (const [key, value] of Object.entries(holder)) {
      if (!isPersistedRef(value)) search(value);
      else if ('path' in value) refs.push([holder as Record<string, unknown>, key, value.path as Path]);
    }
  };
  search(persisted);
  return (root) => {
    for (const [holder, key, path] of refs) holder[key] = (path && actorAt(root, path)) ?? null;
  };
}

/** XState leaves out a child whose logic the machine no longer has, and keeps a child's failure to restore to itself. */
export function checkRestored(actor: AnyActorRef, persisted: Persisted): void {
  const { status, error } = actor.getSnapshot();
  if (status === 'error' && persisted.status !== 'error') throw error;
  for (const [key, { snapshot }] of Object.entries(persisted.children ?? {})) {
    const child = childrenOf(actor)[key];
    if (!child) throw new InvalidInputError(`the machine has no logic for its child ${quote(key)}`);
    checkRestored(child, snapshot);
  }
}

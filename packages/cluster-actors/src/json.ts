import { InvalidInputError, oneLine } from '@xstate-elect/communicate';
import { isActor } from '@xstate-elect/xstate-adapter';
import { ACTOR_LIMITS } from './limits';

/** What JSON would change, and where it is. */
interface Flaw {
  readonly what: string;
  readonly path: string[];
}

function kindOf(value: unknown): string | undefined {
  if (typeof value === 'number') return Number.isFinite(value) ? undefined : String(value);
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return undefined;
  if (typeof value !== 'object') return value === undefined ? 'undefined' : `a ${typeof value}`;
  const prototype: object | null = Object.getPrototypeOf(value);
  // Not `Object.prototype` itself: a test runner's sandbox has one of its own.
  if (Array.isArray(value) || prototype === null || Object.getPrototypeOf(prototype) === null) return undefined;
  return isActor(value) ? 'an actor' : `an instance of ${value.constructor?.name || 'a class'}`;
}

function findFlaw(value: unknown, depth: number): Flaw | undefined {
  const what = kindOf(value);
  if (what) return { what, path: [] };
  if (typeof value !== 'object' || value === null) return undefined;
  if (depth === 0) return { what: `a cycle, or more than ${ACTOR_LIMITS.depth} levels`, path: [] };
  const isList = Array.isArray(value);
  for (const key of isList ? value.keys() : Object.keys(value)) {
    const inner = (value as Record<string, unknown>)[key];
    // A field that is undefined reads the same once it has been left out.
    const flaw = inner === undefined && !isList ? undefined : findFlaw(inner, depth - 1);
    if (flaw?.path.unshift(String(key))) return flaw;
  }
  return undefined;
}

/** The JSON text of a value. It throws if that is too long, or would not give the same value back. */
export function exactJson(what: string, value: unknown, limit: number): string {
  const flaw = findFlaw(value, ACTOR_LIMITS.depth);
  if (flaw) {
    const where = oneLine(flaw.path.join('.').slice(0, 100));
    throw new InvalidInputError(`${what} holds ${flaw.what}${where && ` at ${where}`}, which JSON would change`);
  }
  const text = JSON.stringify(value);
  if (text.length > limit) throw new InvalidInputError(`${what} is longer than the limit of ${limit} characters`);
  return text;
}

import { InvalidInputError, quote } from './errors';
import { LIMITS } from './limits';

export function check(holds: boolean, problem: string): asserts holds {
  if (!holds) throw new InvalidInputError(problem);
}

const warned = new Set<string>();
const MOST_WARNINGS = 100;

/** Warns once of each option that `call` does not have. It is no error, since such a program has always run. */
export function warnOfUnknown(call: string, options: object | undefined, known: readonly string[]): void {
  for (const name in typeof options === 'object' ? options : {}) {
    if (known.includes(name) || warned.has(`${call} ${name}`) || warned.size >= MOST_WARNINGS) continue;
    warned.add(`${call} ${name}`);
    console.warn(`xstate-elect: ${call} ignores the unknown option ${quote(name)}. It takes ${known.join(', ')}.`);
  }
}

export function checkKey(what: string, key: unknown, limit: number = LIMITS.keyLength): string {
  check(typeof key === 'string' && key !== '', `the ${what} must be non-empty text`);
  check(key.length <= limit, `the ${what} is longer than the limit of ${limit} characters`);
  return key;
}

export function checkId(id: unknown): string {
  check(typeof id === 'string' && id !== '', 'an id must be non-empty text');
  check(id.length <= LIMITS.idLength, `an id is longer than the limit of ${LIMITS.idLength} characters`);
  check(!/[\p{Cc}\p{Cs}]/u.test(id), 'an id must not hold control characters');
  return id;
}

export function checkDuration(what: string, ms: unknown, least: number, most: number): number {
  check(typeof ms === 'number' && ms >= least && ms <= most, `the ${what} must be from ${least} to ${most} ms`);
  return ms;
}

export function checkSize(size: unknown): number {
  const fits = typeof size === 'number' && Number.isInteger(size) && size >= 1 && size <= LIMITS.poolSize;
  check(fits, `the size must be a whole number from 1 to ${LIMITS.poolSize}`);
  return size;
}

/** Null stands for "no timeout", because a context is JSON. */
export const checkTimeout = (timeout: unknown = 10_000): number | null =>
  timeout === Number.POSITIVE_INFINITY ? null : checkDuration('timeout', timeout, 0, LIMITS.timeout);

/** Throws the signal's reason if it has aborted. */
export function checkSignal(signal: AbortSignal | undefined): void {
  check(
    !signal || typeof signal.throwIfAborted === 'function',
    "the signal must be an AbortSignal, such as a controller's signal",
  );
  signal?.throwIfAborted();
}

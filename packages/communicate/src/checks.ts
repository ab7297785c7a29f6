import { InvalidInputError } from './errors';
import { LIMITS } from './limits';

export function check(holds: boolean, problem: string): asserts holds {
  if (!holds) throw new InvalidInputError(problem);
}

export function checkKey(what: string, key: unknown): string {
  check(typeof key === 'string' && key !== '', `the ${what} must be non-empty text`);
  check(key.length <= LIMITS.keyLength, `the ${what} is longer than the limit of ${LIMITS.keyLength} characters`);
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

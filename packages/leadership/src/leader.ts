import { check, LIMITS } from '@xstate-elect/communicate';
import type { Holder } from './registers/messages';

export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json | undefined };

export interface Leader {
  /** The id of its processor. */
  readonly id: string;
  readonly token: number;
  /** The `value` that it leads with, if any. */
  readonly value?: Json;
}

const isWithin = (depth: number, value: unknown): boolean =>
  typeof value !== 'object' ||
  value === null ||
  (depth > 0 && Object.values(value).every((inner) => isWithin(depth - 1, inner)));

function textOf(value: unknown): string | undefined {
  try {
    return JSON.stringify(value);
  } catch {
    return undefined;
  }
}

export function encodeValue(value: unknown): string | undefined {
  if (value === undefined) return undefined;
  const text = textOf(value);
  check(text !== undefined, 'the value must be JSON');
  check(text.length <= LIMITS.valueLength, `the value is longer than the limit of ${LIMITS.valueLength} characters`);
  check(isWithin(LIMITS.valueDepth, JSON.parse(text)), `the value is deeper than the limit of ${LIMITS.valueDepth}`);
  return text;
}

/** A value that no processor of ours would have sent is left out. */
export function leaderOf({ id, value: text }: Holder, token: number): Leader {
  if (text === undefined) return { id, token };
  try {
    const value: Json = JSON.parse(text);
    return isWithin(LIMITS.valueDepth, value) ? { id, token, value } : { id, token };
  } catch {
    return { id, token };
  }
}

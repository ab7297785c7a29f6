import { idSchema, LIMITS } from '@xstate-elect/communicate';
import * as v from 'valibot';
import { termSchema } from './messages';

/**
 * A term's wish that no later one opens for a while, which is `atLeast`. It is timed on the wall clock, so that a
 * restart or a copy does not begin it anew. No safety rests on it.
 */
export const restSchema = v.object({
  term: termSchema,
  /** The ticket that asked for it, which may withdraw it. */
  owner: idSchema,
  from: v.number(),
  length: v.pipe(v.number(), v.maxValue(LIMITS.longestRest)),
});

export type Rest = v.InferOutput<typeof restSchema>;

/** A clock that has been set back by more than the rest's length ends it, or it could last for years. */
export function restLeft(rest: Rest | null, wall: number): number {
  if (!rest || Math.abs(wall - rest.from) >= rest.length) return 0;
  return rest.from + rest.length - wall;
}

/** That of the later term, or else the one that ends last. */
export function laterRest(a: Rest | null, b: Rest | null): Rest | null {
  if (!a || !b) return a ?? b;
  return (a.term - b.term || a.from + a.length - b.from - b.length) >= 0 ? a : b;
}

import {
  callerOf,
  ElectError,
  LIMITS,
  type ProcessorRef,
  quote,
  type Served,
  type Space,
  setSchema,
  union,
  wholeSchema,
} from '@xstate-elect/communicate';
import * as v from 'valibot';
import type { AnyActorRef } from 'xstate';

export class PoolExhaustedError extends ElectError {
  /** @internal */
  static override readonly errorName = 'PoolExhaustedError';
  constructor(pool: string, size: number) {
    super(`all ${size} names of the pool ${quote(pool)} are taken`);
  }
}

/** The paper's Contended array. */
export interface Pool {
  readonly size: number;
  readonly contended: readonly number[];
}

export const sizeSchema = v.pipe(wholeSchema, v.minValue(1), v.maxValue(LIMITS.poolSize));
export const namesSchema = setSchema<number>(v.pipe(wholeSchema, v.maxValue(LIMITS.poolSize - 1)));
const poolSchema = v.object({ size: sizeSchema, contended: namesSchema });
const requestSchema = v.object({ size: sizeSchema, put: v.optional(namesSchema) });

export const refuseSize = (pool: string, size: number, asked: number): Served<never> => ({
  verdict: 'refused',
  body: `the pool ${quote(pool)} has size ${size}, not ${asked}`,
});

/** The first caller fixes a pool's size. Uniqueness does not rest on that: each name has an election of its own. */
export const poolSpace: Space<Pool, v.InferOutput<typeof requestSchema>> = {
  isRequest: (body): body is v.InferOutput<typeof requestSchema> => v.is(requestSchema, body),
  isAnswer: ({ put }, verdict, body) => verdict === 'ok' && (put !== undefined || v.is(namesSchema, body)),
  serve(state, { size, put }, { key }) {
    if (state && state.size !== size) return refuseSize(key, state.size, size);
    const contended = union(state?.contended ?? [], put ?? []);
    const body = put ? null : contended;
    return { verdict: 'ok', body, state: contended === state?.contended ? undefined : { size, contended } };
  },
  merge: (a, b) => ({ size: Math.max(a.size, b.size), contended: union(a.contended, b.contended) }),
  restore: (stored) => (v.is(poolSchema, stored) ? (stored as Pool) : undefined),
};

/** The key of one name's register. The number goes first, so no pool's text can pass for another's. */
export const nameKey = (pool: string, name: number): string => `${name}:${pool}`;
export const nameIn = (key: string): number => Number.parseInt(key, 10);

export const namesIn = (views: readonly (readonly number[])[], known: readonly number[]): readonly number[] =>
  views.reduce(union, known);

export const hasFreeName = ({ size, contended }: Pool): boolean =>
  contended.filter((name) => name < size).length < size;

export interface Drawn {
  readonly type: 'drawn';
  readonly name: number;
}

/** Picks evenly among the uncontended names. The pick comes back as an event, as a coin does. */
export function drawName(self: AnyActorRef, processor: ProcessorRef, { size, contended }: Pool): void {
  const taken = contended.filter((name) => name < size);
  let name = Math.floor(callerOf(processor, self).random() * (size - taken.length));
  for (const other of taken) if (other <= name) name++;
  self.send({ type: 'drawn', name });
}

import * as v from 'valibot';
import type { Schema } from './space';

// A set is a sorted array without repeats, so that equal sets are equal JSON.
// Each operation returns its first argument itself when nothing changes, which is how a replica spots a no-op.

type Member = string | number;

export const setSchema = <T extends Member>(member: Schema<T>): Schema<readonly T[]> =>
  v.pipe(
    v.array(member),
    v.check((items) => items.every((item, index) => index === 0 || (items[index - 1] as T) < item)),
  );

export function union<T extends Member>(a: readonly T[], b: readonly T[]): readonly T[] {
  if (b.length === 0) return a;
  const all: T[] = [];
  let next = 0;
  for (const item of a) {
    while (next < b.length && (b[next] as T) < item) all.push(b[next++] as T);
    if (b[next] === item) next++;
    all.push(item);
  }
  return all.length === a.length && next === b.length ? a : all.concat(b.slice(next));
}

export function intersection<T extends Member>(a: readonly T[], b: readonly T[]): readonly T[] {
  const other = new Set(b);
  const both = a.filter((item) => other.has(item));
  return both.length === a.length ? a : both;
}

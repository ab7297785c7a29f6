import type { RunOptions } from './options';
import { pick, stream } from './random';

export type Suite = 'one-off' | 'leadership';

const weighted = (weights: Record<number, number>): number[] =>
  Object.entries(weights).flatMap(([value, weight]) => Array<number>(weight).fill(Number(value)));

// Most faults need few participants and replicas to show, and a small run is quick, so the lists lean that way.
const REPLICAS = weighted({ 1: 2, 2: 3, 3: 27, 4: 3, 5: 3, 6: 1, 7: 1 });
const PARTICIPANTS = weighted({ 2: 20, 3: 10, 4: 1, 6: 1 });
const LEASES = weighted({ 100: 8, 300: 8, 1000: 3, 8000: 1 });

/** The schedule that a seed stands for in the long runs. The seed picks the shape of the cluster too. */
export function soakOptions(suite: Suite, seed: number): RunOptions {
  const random = stream(seed, suite);
  const replicas = pick(random, REPLICAS);
  const participants = pick(random, PARTICIPANTS);
  const protocol = random() < 0.15 ? 'paper' : 'fast';
  const hasPool = random() < 0.15;
  const shape = { seed, replicas, participants, protocol, adversary: 'random' } as const;
  if (suite === 'leadership') {
    const lease = pick(random, LEASES);
    return { ...shape, procedure: 'leadership', lease, size: hasPool ? pick(random, [1, 2, 2, 3]) : undefined };
  }
  const size = participants + pick(random, [-1, 0, 0, 1]);
  return hasPool ? { ...shape, procedure: 'renaming', size } : { ...shape, procedure: 'election' };
}

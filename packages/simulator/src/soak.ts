import type { RunOptions } from './options';
import { pick, stream } from './random';

export type Suite = 'one-off' | 'leadership';

// Most faults need few participants and replicas to show, and a small run is quick, so the lists lean that way.
const REPLICAS = [1, 2, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 4, 4, 5, 5, 5, 6, 7, 2];
const PARTICIPANTS = [2, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 4, 5];

/** The schedule that a seed stands for in the long runs. The seed picks the shape of the cluster too. */
export function soakOptions(suite: Suite, seed: number): RunOptions {
  const random = stream(seed, suite);
  const replicas = pick(random, REPLICAS);
  const participants = pick(random, PARTICIPANTS);
  const protocol = random() < 0.2 ? 'paper' : 'fast';
  const hasPool = random() < 0.2;
  const shape = { seed, replicas, participants, protocol, adversary: 'random' } as const;
  if (suite === 'leadership') {
    const lease = pick(random, [100, 300, 300, 1000, 8000]);
    return { ...shape, procedure: 'leadership', lease, size: hasPool ? pick(random, [1, 2, 2, 3]) : undefined };
  }
  const size = participants + pick(random, [-1, 0, 0, 1]);
  return hasPool ? { ...shape, procedure: 'renaming', size } : { ...shape, procedure: 'election' };
}

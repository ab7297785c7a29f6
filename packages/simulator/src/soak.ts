import { random as anyFault } from './adversaries/random';
import { takeOvers } from './adversaries/take-overs';
import { changing, gentle } from './changes/changing';
import type { RunOptions } from './options';
import { pick, type Random, spread, stream } from './random';

export type Suite = 'one-off' | 'leadership' | 'machines' | 'changes';

const weighted = (weights: Record<number, number>): number[] =>
  Object.entries(weights).flatMap(([value, weight]) => Array<number>(weight).fill(Number(value)));

// Most faults need few participants and replicas to show, and a small run is quick, so the lists lean that way.
const REPLICAS = weighted({ 1: 2, 2: 3, 3: 27, 4: 3, 5: 3, 6: 1, 7: 1 });
const PARTICIPANTS = weighted({ 2: 20, 3: 10, 4: 1, 6: 1 });
const LEASES = weighted({ 100: 8, 300: 8, 1000: 3, 8000: 1 });

const MACHINE_REPLICAS = weighted({ 1: 3, 3: 16, 5: 1 });
const KEYS = weighted({ 1: 14, 2: 5, 3: 1 });

/** How far the cluster has been upgraded, who is still of release 1, and how soon a key is forgotten. */
function drawCluster(random: Random, replicas: number, lease: number): RunOptions['cluster'] {
  const forgetAfter = random() < 0.8 ? spread(random, lease / 8, lease) : undefined;
  const guests = ['p0', 'p1', 'p2'].filter(() => random() < 0.2);
  const stage = random();
  if (stage < 0.08) return { forgetAfter, outdated: [...guests, 'r0'] };
  // Without floors, the cluster is upgraded when its replicas next meet, as after a restart.
  if (stage < 0.16) return { forgetAfter, outdated: guests };
  const highest = pick(random, [0, 1, 3]);
  const floors = Array.from({ length: replicas }, () => Math.round(highest * random()));
  return { forgetAfter, outdated: guests, floors };
}

/** A singleton or a few entities, with few hosts and about ten requests. */
function drawMachines(random: Random, seed: number): RunOptions {
  const lease = pick(random, [200, 400]);
  const hosts = pick(random, [1, 2, 2, 2, 2, 2, 2, 3]);
  const participants = Math.max(2, hosts + pick(random, [0, 0, 0, 1]));
  const entities =
    random() < 0.4
      ? { ids: ['a', 'b'], shards: pick(random, [1, 1, 1, 1, 2]), idle: lease * pick(random, [0.2, 0.4, 100]) }
      : undefined;
  const machines = { entities, hosts, requests: Math.floor(9 / participants) };
  return { seed, replicas: pick(random, MACHINE_REPLICAS), participants, lease, machines, adversary: takeOvers };
}

const CHANGING_REPLICAS = weighted({ 1: 10, 2: 10, 3: 34, 4: 6, 5: 3, 6: 1, 7: 1 });
const VOTERS = weighted({ 1: 2, 2: 2, 3: 14, 4: 1, 5: 1 });

/** A schedule of another suite, on an upgraded cluster whose list changes. */
function drawChanges(random: Random, seed: number): RunOptions {
  const suite = random() < 0.6 ? 'one-off' : pick(random, ['leadership', 'leadership', 'machines'] as const);
  const options = soakOptions(suite, seed);
  const voters = random() < 0.3 ? pick(random, VOTERS) : undefined;
  const replicas = voters ?? pick(random, CHANGING_REPLICAS);
  const isGentle = random() < 0.1;
  // A cluster with `join` takes seconds over its changes, and a change holds callers up for a part of one.
  const lease = suite === 'leadership' && random() < 0.06 ? 8000 : voters || isGentle ? 1000 : 300;
  const floors = Array.from({ length: replicas }, () => pick(random, [0, 0, 1, 3]));
  const forgetAfter = suite === 'leadership' && random() < 0.8 ? spread(random, lease / 8, lease) : undefined;
  return {
    ...options,
    replicas,
    lease,
    participants: Math.min(3, options.participants ?? 3),
    cluster: { floors: suite === 'leadership' ? floors : floors.map(() => 0), forgetAfter },
    changes: { voters },
    adversary: changing(isGentle ? gentle : suite === 'machines' ? takeOvers : anyFault),
  };
}

/** The schedule that a seed stands for in the long runs. The seed picks the shape of the cluster too. */
export function soakOptions(suite: Suite, seed: number): RunOptions {
  const random = stream(seed, suite);
  if (suite === 'changes') return drawChanges(random, seed);
  if (suite === 'machines') return drawMachines(random, seed);
  const replicas = pick(random, REPLICAS);
  const participants = pick(random, PARTICIPANTS);
  const protocol = random() < 0.15 ? 'paper' : 'fast';
  const hasPool = random() < 0.15;
  const shape = { seed, replicas, participants, protocol, adversary: 'random' } as const;
  if (suite === 'leadership') {
    const lease = pick(random, LEASES);
    const size = hasPool ? pick(random, [1, 2, 2, 3]) : undefined;
    const uses = Array.from({ length: pick(random, KEYS) }, () => ({
      sections: pick(random, [0, 0, 0.5, 1, 1]),
      rests: pick(random, [0, 0, 0.5]),
    }));
    return { ...shape, procedure: 'leadership', lease, size, uses, cluster: drawCluster(random, replicas, lease) };
  }
  const size = participants + pick(random, [-1, 0, 0, 1]);
  return hasPool ? { ...shape, procedure: 'renaming', size } : { ...shape, procedure: 'election' };
}

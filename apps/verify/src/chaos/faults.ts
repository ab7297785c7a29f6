import { quorumOf } from '@xstate-elect/communicate';
import { pick, type Random } from '@xstate-elect/simulator/random';
import type { Fleet } from './fleet';
import { partition } from './network';
import { HOSTS, REPLICAS } from './plan';

export interface Scene {
  readonly fleet: Fleet;
  readonly random: Random;
  /** The host that last led. */
  readonly leader: string;
}

/** Does its harm, and says to whom. */
type Fault = (scene: Scene) => string | Promise<string>;

const some = (random: Random, hosts: readonly string[]): string[] => hosts.filter(() => random() < 0.5);

const victim = ({ random, leader }: Scene): string => pick(random, [leader, pick(random, HOSTS)]);

async function each(hosts: readonly string[], harm: (host: string) => unknown): Promise<string> {
  await Promise.all(hosts.map(harm));
  return hosts.join(' ');
}

/** Kills the hosts, and starts them again at once. */
async function restart(fleet: Fleet, hosts: readonly string[], kill = (host: string) => fleet.kill(host)) {
  await each(hosts, kill);
  return each(hosts, (host) => fleet.revive(host));
}

export const wipeAll: Fault = ({ fleet }) => restart(fleet, REPLICAS, (host) => fleet.wipe(host));

const FAULTS: Record<string, Fault> = {
  split({ random }) {
    const side = some(random, HOSTS);
    partition((from, to) => side.includes(from) !== side.includes(to));
    return side.join(' ');
  },
  'strand the leader'({ random, leader }) {
    const side = [leader, ...new Set([pick(random, REPLICAS), pick(random, REPLICAS)])];
    partition((from, to) => side.includes(from) !== side.includes(to));
    return side.join(' ');
  },
  'one-way cut'({ random, leader }) {
    const side = [...new Set([leader, ...some(random, REPLICAS)])];
    const isDeaf = random() < 0.5;
    partition((from, to) => side.includes(isDeaf ? to : from) && !side.includes(isDeaf ? from : to));
    return `${isDeaf ? 'to' : 'from'} ${side.join(' ')}`;
  },
  'cut links at random'({ random }) {
    partition(() => random() < 0.25);
    return 'a quarter, each one-way';
  },
  kill: (scene) => each([victim(scene)], (host) => scene.fleet.kill(host)),
  restart: ({ fleet, random }) => restart(fleet, some(random, HOSTS)),
  'restart every replica': ({ fleet }) => restart(fleet, REPLICAS),
  pause: (scene) => each([victim(scene), pick(scene.random, REPLICAS)], (host) => scene.fleet.pause(host)),
  revive: ({ fleet, random }) => each(some(random, HOSTS), (host) => fleet.revive(host)),
  wipe({ fleet, random }) {
    // The guarantees hold while a majority keep their state.
    const spare = REPLICAS.length - quorumOf(REPLICAS.length) - fleet.empty.size;
    const chosen = [...new Set([pick(random, REPLICAS), pick(random, REPLICAS)])].slice(0, spare);
    return restart(fleet, chosen, (host) => fleet.wipe(host));
  },
};

/** Every fault in a random order, again and again, so that even a short run meets them all. */
export function* deal(random: Random): Generator<[string, Fault], never> {
  for (;;) {
    const deck = Object.entries(FAULTS);
    while (deck.length > 0) yield* deck.splice(Math.floor(random() * deck.length), 1);
  }
}

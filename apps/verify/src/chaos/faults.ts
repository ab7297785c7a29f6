import { pick, type Random } from '@xstate-elect/simulator/random';
import type { Changes } from './changes';
import { partition } from './network';
import { DATABASE, PARTICIPANTS, type Plan, REPLICAS } from './plan';
import type { Processes } from './processes';

export interface FaultContext {
  readonly processes: Processes;
  readonly changes: Changes;
  readonly random: Random;
  /** The host that last led. */
  readonly leader: string;
}

/** Injects a fault, and returns the hosts that it affects. */
type Fault = (context: FaultContext) => string | Promise<string>;

const some = (random: Random, hosts: readonly string[]): string[] => hosts.filter(() => random() < 0.5);

const victim = ({ processes, random, leader }: FaultContext): string =>
  pick(random, [leader, pick(random, processes.hosts)]);

async function each(hosts: readonly string[], act: (host: string) => unknown): Promise<string> {
  await Promise.all(hosts.map(act));
  return hosts.join(' ');
}

/** Kills the hosts, and starts them again at once. */
async function restart(processes: Processes, hosts: readonly string[], kill = (host: string) => processes.kill(host)) {
  await each(hosts, kill);
  return each(hosts, (host) => processes.start(host));
}

export const wipeAll: Fault = ({ processes }) => restart(processes, REPLICAS, (host) => processes.wipe(host));

const kill: Fault = (context) => each([victim(context)], (host) => context.processes.kill(host));
const restartSome: Fault = ({ processes, random }) => restart(processes, some(random, processes.hosts));
const start: Fault = ({ processes, random }) => each(some(random, processes.hosts), (host) => processes.start(host));

const ON_REPLICAS: Record<string, Fault> = {
  split({ processes, random }) {
    const side = some(random, processes.hosts);
    partition((from, to) => side.includes(from) !== side.includes(to));
    return side.join(' ');
  },
  'isolate the leader'({ random, leader }) {
    const side = [leader, ...new Set([pick(random, REPLICAS), pick(random, REPLICAS)])];
    partition((from, to) => side.includes(from) !== side.includes(to));
    return side.join(' ');
  },
  'one-way cut'({ random, leader }) {
    const side = [...new Set([leader, ...some(random, REPLICAS)])];
    const isInbound = random() < 0.5;
    partition((from, to) => side.includes(isInbound ? to : from) && !side.includes(isInbound ? from : to));
    return `${isInbound ? 'to' : 'from'} ${side.join(' ')}`;
  },
  'cut links at random'({ random }) {
    partition(() => random() < 0.25);
    return 'a quarter, each one-way';
  },
  kill,
  restart: restartSome,
  'restart every replica': ({ processes }) => restart(processes, REPLICAS),
  pause: (context) => each([victim(context), pick(context.random, REPLICAS)], (host) => context.processes.pause(host)),
  start,
  wipe({ processes, changes, random }) {
    const chosen = changes.allowWipes([...new Set([pick(random, REPLICAS), pick(random, REPLICAS)])]);
    return restart(processes, chosen, (host) => processes.wipe(host));
  },
};

const BY_HAND: Record<string, Fault> = {
  'replace replicas': ({ changes, random }) => changes.byHand(random, 2, 2),
  'add replicas': ({ changes, random }) => changes.byHand(random, 2, 0),
  'remove replicas': ({ changes, random }) => changes.byHand(random, 0, 2),
};

const BY_STOPPING: Record<string, Fault> = {
  'stop a voter': ({ changes, random }) => changes.byStopping(random),
  'stop two voters': ({ changes, random }) => `${changes.byStopping(random)} ${changes.byStopping(random)}`,
};

/** The faults that change the list. */
export const changesIn = ({ database, join }: Plan): Record<string, Fault> =>
  database ? {} : join ? BY_STOPPING : BY_HAND;

const ON_A_FILE: Record<string, Fault> = {
  kill,
  restart: restartSome,
  'pause the leader': ({ processes, leader }) => each([leader], (host) => processes.pause(host)),
  pause: ({ processes, random }) => each(some(random, PARTICIPANTS), (host) => processes.pause(host)),
  start,
};

const ON_A_SERVER: Record<string, Fault> = {
  ...ON_A_FILE,
  'isolate the leader'({ leader }) {
    partition((from, to) => from === leader || to === leader);
    return leader;
  },
  'one-way cut'({ random, leader }) {
    const side = [...new Set([leader, ...some(random, PARTICIPANTS)])];
    const isInbound = random() < 0.5;
    partition((from, to) => side.includes(isInbound ? to : from));
    return `${isInbound ? 'to' : 'from'} ${side.join(' ')}`;
  },
  'crash the database': ({ processes }) => each([DATABASE], (host) => processes.kill(host)),
  'restart the database': ({ processes }) => restart(processes, [DATABASE]),
};

const FAULTS = { replicas: ON_REPLICAS, postgres: ON_A_SERVER, redis: ON_A_SERVER, sqlite: ON_A_FILE };

/** Every fault in a random order, again and again, so that even a short run meets them all. */
export function* shuffledFaults(plan: Plan, random: Random): Generator<[string, Fault], never> {
  for (;;) {
    const remaining = Object.entries({ ...FAULTS[plan.database ?? 'replicas'], ...changesIn(plan) });
    while (remaining.length > 0) yield* remaining.splice(Math.floor(random() * remaining.length), 1);
  }
}

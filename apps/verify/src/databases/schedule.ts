import type { Call } from '@xstate-elect/communicate';

import { type Processor, runtimeOf } from '@xstate-elect/processor';
import { type Run, type RunOptions, type Suite, soakOptions, startRun, type Tactics } from '@xstate-elect/simulator';
import { clockFaults, drawSkip, isWrite } from '@xstate-elect/simulator/adversaries/take-overs';
import { pick, spread, stream } from '@xstate-elect/simulator/random';
import { disturbStatements, driftClocks, faultsOf, type HardState, type Setting, SHORTEST_RESTORE } from './faults';
import { SimulatedDatabase } from './server';

export interface Finding {
  readonly rule: string;
  readonly at: number;
  readonly message: string;
}

export interface DatabaseResult {
  readonly options: RunOptions;
  readonly history: Readonly<Run['history']>;
  readonly violations: readonly Finding[];
  readonly seen: readonly string[];
  /** How many statements were made. */
  readonly messages: number;
}

/** What lost writes may break, beside a rest. */
const NEED_EVERY_WRITE = new Set([
  'one-holder',
  'one-winner',
  'some-winner',
  'winner-first',
  'true-winner',
  'unique-names',
  'names-suffice',
]);

/** Many times the longest that a statement is waited for. */
const PATIENCE = 30_000;

function optionsOf(seed: number, suite: Suite): RunOptions {
  const { cluster, ...options } = soakOptions(suite, seed);
  // The world's own replica stays idle. Sweeps come early in one-off calls too, to cross the founding.
  return { ...options, replicas: 1, cluster: { forgetAfter: cluster ? cluster.forgetAfter : 300 } };
}

function play(setting: Setting, duration: number, storesState: boolean): Tactics {
  const { run, database, random, latency, longest } = setting;
  const { world, participants, cast } = run;
  // A database that loses writes loses acknowledged events with them.
  const losesWrites = random() < 0.35 && !storesState;
  const faults = [...faultsOf(setting, losesWrites), ...(storesState ? clockFaults(run, random) : [])];
  const end = duration + (losesWrites ? 2 * SHORTEST_RESTORE : 0);
  const plan = (ms: number, id: string): void => world.after(ms, () => run.isCalm || pick(random, faults)(id));
  disturbStatements(setting);
  driftClocks(setting);
  for (let left = pick(random, [1, 2, 4, 8]); left > 0; left--) plan(duration * random(), pick(random, participants));
  if (storesState && random() < 0.3) world.after(duration * random(), () => run.isCalm || world.skip(drawSkip(random)));
  const leaderFaultChance = pick(random, [0, 0.3, 1]);
  const calm = (): void => (world.now < database.downUntil ? world.at(database.downUntil, calm) : run.calm());
  world.at(end, calm);
  return {
    calmAt: end + longest + SHORTEST_RESTORE,
    watch: random() < 0.25 ? undefined : 1,
    startAt: () => (random() < 0.3 ? end : 4 * latency) * random(),
    asked(id, question) {
      if (isWrite(question) && random() < 0.1) plan(3 * latency * random(), id);
    },
    observe(event) {
      if (event.type !== 'acquired' || random() >= leaderFaultChance) return;
      plan(spread(random, latency, cast.lease), run.processorOf(event.caller));
    },
  };
}

/** Has each running processor look at each key. A row or a round that is stuck for good leaves one unanswered. */
function unanswered({ world, participants, history }: Run): string[] {
  const keys = new Set(history.flatMap((event) => ('op' in event && event.op === 'lead' ? event.key : [])));
  const waiting = new Set<string>();
  for (const id of participants.filter((one) => world.host(one).state === 'up')) {
    const { calls } = runtimeOf(world.host(id).processor as Processor);
    for (const key of keys.add('unused')) {
      const name = `${id} got no answer about ${key}`;
      waiting.add(name);
      const call: Call = calls.open(
        { space: 'lease', key, body: { op: 'peek', waiting: false } },
        ({ type }) => {
          if (type === 'silence') return call.repeat([]);
          waiting.delete(name);
          call.close();
        },
        {},
      );
    }
  }
  for (const end = world.now + PATIENCE; waiting.size > 0 && world.now < end && world.step(); );
  return [...waiting];
}

/** Runs the schedule that a seed stands for on a database, and judges it. */
export function runOnDatabase(seed: number, suite: Suite = seed % 4 === 0 ? 'one-off' : 'leadership'): DatabaseResult {
  const options = optionsOf(seed, suite);
  const seen = new Set<HardState>();
  const see = (state: HardState): void => void seen.add(state);
  const found: Finding[] = [];
  const noticedAt = new Set<number>();
  let database!: SimulatedDatabase;
  const run = startRun({
    ...options,
    adversary: {
      play(started) {
        const random = stream(seed, 'database');
        const { lasts, lease } = started.cast;
        const latency = lasts ? spread(random, lease / 500, lease / 16) : spread(random, 0.2, 5);
        const longest = lasts ? 2 * lease : 30 * latency;
        const duration = lasts ? lease * (1.5 + (options.machines ? 1 : 3) * random()) : 40 * latency;
        database = new SimulatedDatabase(started.world);
        for (const id of started.participants) database.serve(started.world.host(id));
        return play(
          { run: started, database, random, latency: Math.min(latency, 50), longest, see },
          duration,
          suite === 'machines',
        );
      },
    },
  });
  const { world } = run;
  const { reported } = world.hooks;
  world.hooks.reported = (id, event) => {
    reported?.(id, event);
    if (event.type !== 'cluster.changed') return;
    see('loss noticed');
    noticedAt.add(world.now);
    if (!hasLost()) found.push({ rule: 'no-false-alarm', at: world.now, message: `${id} reported lost writes` });
  };
  database.onWrite = ({ changes, from, to }, isWritten) => {
    if (!isWritten) see(database.now < from || database.now > to ? 'write outside its time' : 'write that lost a race');
    else if (changes.some(({ value }) => value === null)) see('forgotten row');
  };
  const hasLost = (): boolean => seen.has('flush') || seen.has('restore');
  while (run.step());
  run.calm();
  for (const message of options.machines ? [] : unanswered(run))
    found.push({ rule: 'answers', at: world.now, message });
  const { violations, history, seen: reached } = run.stop();
  function isExcused({ rule, at, message }: Finding): boolean {
    if (rule === 'key-rests') return hasLost() || seen.has('clock set back') || seen.has('clock set forward');
    // A processor may notice a loss only after the calm, and gives up its leases then.
    if (rule === 'leader-stays') return noticedAt.has(at);
    return hasLost() && (NEED_EVERY_WRITE.has(rule) || (!run.cast.lasts && message.includes('ClusterChangedError')));
  }
  const all = [...violations, ...found].filter((one) => !isExcused(one));
  return {
    options,
    history,
    violations: all,
    seen: [...seen, ...(options.machines ? reached : [])],
    messages: database.statements,
  };
}

export function describeRun({ options, history, violations, seen }: DatabaseResult): string {
  const events = history
    .toSorted((a, b) => a.at - b.at)
    .map(({ at, ...event }) => `${at.toFixed(1).padStart(9)} ${Object.values(event).join(' ')}`);
  const broken = violations.map(({ rule, at, message }) => `${rule} at ${at.toFixed(1)}: ${message}`);
  return [`seed ${options.seed}, with: ${seen.join(', ')}`, ...events, ...broken].join('\n');
}

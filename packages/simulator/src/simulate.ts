import { check } from '@xstate-elect/communicate';
import type { Violation } from './history';
import type { RunOptions } from './options';
import { runOnce, startRun } from './run';
import { HARD_STATES, type HardState } from './run-stats';
import { shrink } from './shrink';
import { transcribe } from './transcript';
import { checkCount } from './world/world';

export interface SimulateOptions extends Omit<RunOptions, 'record'> {
  /** How many schedules to run, with the seeds `seed`, `seed + 1` and so on. 100 by default. */
  readonly runs?: number;
  /** Called after each run. */
  readonly onProgress?: (done: number) => void;
}

export interface Figure {
  readonly mean: number;
  readonly max: number;
}

export interface Failure {
  /** Give it as `seed`, with `runs: 1`, to see the same again. */
  readonly seed: number;
  readonly violations: readonly Violation[];
  /** The seed, and a schedule that breaks the same rule in as few moves as could be found. */
  readonly transcript: string;
}

export interface Summary {
  readonly runs: number;
  /** How many runs broke a rule. */
  readonly violations: number;
  /** The quorum calls of each run's slowest participant. */
  readonly calls: Figure;
  readonly messages: Figure;
  /** How many came out of each run's first pill alive. */
  readonly survivors: Figure;
  /** In how many runs each hard state was reached. */
  readonly seen: Readonly<Record<HardState, number>>;
  /** The first run that broke a rule. */
  readonly failure?: Failure;
}

const MOST_RUNS = 1_000_000_000;
const FIGURES = ['calls', 'messages', 'survivors'] as const;

/** Runs a schedule again with a log, and shrinks it. Undefined if it breaks no rule. */
export function explain(options: RunOptions): Failure | undefined {
  const { seed = 1 } = options;
  const run = startRun({ ...options, record: true, inspect: undefined });
  const { violations } = run.finish();
  const [first] = violations;
  if (!first) return undefined;
  const shrunk = shrink(options, first.rule, { violations, log: run.world.log });
  const violation = shrunk.violations.find(({ rule }) => rule === first.rule) ?? first;
  const { founded = true, storage = 'disk' } = run.layout;
  const heading = [
    `seed ${seed}: ${first.message}`,
    `replicas ${run.world.replicas.join(' ')} (${storage}${founded ? '' : ', not founded yet'}), participants ${run.participants.join(' ')}`,
  ];
  return { seed, violations, transcript: [...heading, transcribe(shrunk.log, violation)].join('\n') };
}

/** Runs the real machines under an adversary, in virtual time, and judges each run. It needs no `await`. */
export function simulate(options: SimulateOptions = {}): Summary {
  check(typeof options === 'object' && options !== null, 'a simulation needs options');
  const { seed = 1, runs = 100, onProgress } = options;
  checkCount('runs', runs, MOST_RUNS);
  check(Number.isSafeInteger(seed) && Number.isSafeInteger(seed + runs), 'the seed must be a whole number');
  const seen = Object.fromEntries(HARD_STATES.map((hardState) => [hardState, 0])) as Record<HardState, number>;
  const figures = { calls: { mean: 0, max: 0 }, messages: { mean: 0, max: 0 }, survivors: { mean: 0, max: 0 } };
  let violations = 0;
  let failure: Failure | undefined;
  for (let done = 0; done < runs; done++) {
    const one = { ...options, seed: seed + done };
    const result = runOnce(one);
    for (const hardState of result.seen) seen[hardState]++;
    for (const name of FIGURES) {
      figures[name].mean += result[name];
      figures[name].max = Math.max(figures[name].max, result[name]);
    }
    if (result.violations.length > 0) {
      violations++;
      const transcript = `seed ${one.seed} does not replay: something draws on time or chance outside the simulator`;
      failure ??= explain(one) ?? { seed: one.seed, violations: result.violations, transcript };
    }
    onProgress?.(done + 1);
  }
  for (const name of FIGURES) figures[name].mean /= runs;
  return { runs, violations, ...figures, seen, ...(failure && { failure }) };
}

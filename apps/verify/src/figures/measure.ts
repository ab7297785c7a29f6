import { appendFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { explain, type RunOptions, runOnce } from '@xstate-elect/simulator';
import { reuse } from './flags';

export interface Estimate {
  readonly mean: number;
  /** The standard error of the mean. Absent for a single run and for a formula. */
  readonly error?: number;
}

export type Measures = Record<'calls' | 'messages' | 'survivors', Estimate>;

const CACHE = 'node_modules/.cache/figures.jsonl';

const cached = reuse && existsSync(CACHE) ? readFileSync(CACHE, 'utf8').trim().split('\n') : [];
const known: Record<string, Measures> = Object.fromEntries(cached.map((line) => JSON.parse(line)));

function estimate(values: readonly number[]): Estimate {
  const { length } = values;
  const mean = values.reduce((sum, value) => sum + value, 0) / length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return length > 1 ? { mean, error: Math.sqrt(squares / (length - 1) / length) } : { mean };
}

export const per = ({ mean, error }: Estimate, divisor: number): Estimate => ({
  mean: mean / divisor,
  error: error && error / divisor,
});

/** Means over the seeds 1 to `runs`. A run that breaks a rule ends the program. */
export function measure(options: RunOptions, runs: number): Measures {
  const name = JSON.stringify({ ...options, logic: undefined, runs });
  if (known[name]) return known[name];
  const before = process.cpuUsage();
  const results = Array.from({ length: runs }, (_, index) => {
    const one = { ...options, seed: index + 1 };
    const { violations, calls, messages, survivors } = runOnce(one);
    if (violations.length > 0) throw new Error(`${name}\n${explain(one)?.transcript}`);
    return { calls, messages, survivors };
  });
  const of = (what: keyof Measures): Estimate => estimate(results.map((result) => result[what]));
  const measures = { calls: of('calls'), messages: of('messages'), survivors: of('survivors') };
  known[name] = measures;
  mkdirSync(dirname(CACHE), { recursive: true });
  appendFileSync(CACHE, `${JSON.stringify([name, measures])}\n`);
  console.error(`${(process.cpuUsage(before).user / 1e6).toFixed(1).padStart(6)} s  ${name}`);
  return measures;
}

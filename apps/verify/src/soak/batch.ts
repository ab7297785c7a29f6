import { explain, type Suite as ReplicaSuite, type RunOptions, runOnce, soakOptions } from '@xstate-elect/simulator';
import { describeRun, runOnDatabase } from '../databases/schedule';

export type Suite = ReplicaSuite | 'database';

export interface Batch {
  readonly suite: Suite;
  readonly from: number;
  readonly count: number;
}

export interface Outcome extends Batch {
  readonly failedSeeds: number[];
  readonly transcript?: string;
  /** How many runs had each shape, and how many reached each hard state. */
  readonly counts: Record<string, number>;
  readonly messages: number;
  readonly cpu: number;
}

interface Result {
  readonly options: RunOptions;
  readonly violations: readonly unknown[];
  readonly seen: readonly string[];
  readonly messages: number;
  readonly changes?: number;
}

const CHANGES = 'changes of the list completed, in all';

const isOnDatabase = (suite: Suite, seed: number): boolean =>
  suite === 'database' || (suite === 'machines' && seed % 20 === 0);

const databaseRun = (suite: Suite, seed: number) => runOnDatabase(seed, suite === 'machines' ? suite : undefined);

function shapeOf(
  { procedure, size, protocol = 'fast', replicas, machines, changes }: RunOptions,
  onDatabase: boolean,
): string[] {
  const pool = procedure === 'leadership' && size ? 'leased pool' : procedure;
  const kind = machines ? (machines.entities ? 'entities' : 'singleton') : pool;
  const list = changes ? [changes.voters ? 'with join' : 'with changes by hand'] : [];
  return [
    ...list,
    `of ${kind}`,
    `with protocol ${protocol}`,
    onDatabase ? 'with a database' : `with ${replicas} replicas`,
  ];
}

function runSeed(suite: Suite, seed: number): Result {
  if (suite === 'database' || isOnDatabase(suite, seed)) return databaseRun(suite, seed);
  const options = soakOptions(suite, seed);
  return { options, ...runOnce(options) };
}

const transcriptOf = (suite: Suite, seed: number): string | undefined =>
  suite === 'database' || isOnDatabase(suite, seed)
    ? describeRun(databaseRun(suite, seed))
    : explain(soakOptions(suite, seed))?.transcript;

export function runBatch(batch: Batch): Outcome {
  const before = process.cpuUsage();
  const counts: Record<string, number> = {};
  const failedSeeds: number[] = [];
  let messages = 0;
  for (let seed = batch.from; seed < batch.from + batch.count; seed++) {
    const result = runSeed(batch.suite, seed);
    for (const name of shapeOf(result.options, isOnDatabase(batch.suite, seed))) {
      counts[name] = (counts[name] ?? 0) + 1;
    }
    for (const state of result.seen) counts[`saw: ${state}`] = (counts[`saw: ${state}`] ?? 0) + 1;
    if (result.changes) counts[CHANGES] = (counts[CHANGES] ?? 0) + result.changes;
    messages += result.messages;
    if (result.violations.length > 0) failedSeeds.push(seed);
  }
  const { user, system } = process.cpuUsage(before);
  const [failed] = failedSeeds;
  const transcript = failed === undefined ? undefined : transcriptOf(batch.suite, failed);
  return { ...batch, failedSeeds, transcript, counts, messages, cpu: (user + system) / 1000 };
}

// The long runs: npm run soak -- --help
import { fork } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { Command } from 'commander';
import { duration, wholeNumber } from '../../../cli/src/values';
import { type Batch, type Outcome, runBatch, type Suite } from './batch';

interface Options {
  readonly oneOff: number;
  readonly leadership: number;
  readonly database: number;
  readonly machines: number;
  readonly changes: number;
  readonly from: number;
  readonly workers: number;
  readonly limit?: number;
}

/** Seeds are handed out in order and every batch is finished, so those that have run are always one range. */
class Progress {
  readonly suite: Suite;
  readonly total: number;
  readonly failedSeeds: number[] = [];
  readonly #counts = new Map<string, number>();
  taken = 0;
  #done = 0;
  #messages = 0;
  #cpu = 0;

  constructor(suite: Suite, total: number) {
    this.suite = suite;
    this.total = total;
  }

  add({ count, failedSeeds, counts, messages, cpu }: Outcome): void {
    this.#done += count;
    this.#messages += messages;
    this.#cpu += cpu;
    this.failedSeeds.push(...failedSeeds);
    for (const [name, more] of Object.entries(counts)) this.#counts.set(name, (this.#counts.get(name) ?? 0) + more);
  }

  line(): string {
    const each = (sum: number, digits: number): string => (sum / (this.#done || 1)).toFixed(digits);
    const cost = `${each(this.#cpu, 2)} ms of CPU and ${each(this.#messages, 0)} messages each`;
    return `${this.suite}: ${this.#done} of ${this.total} schedules, ${this.failedSeeds.length} violations, ${cost}`;
  }

  report(from: number): string {
    const counts = [...this.#counts].sort().map(([name, count]) => `${String(count).padStart(10)} ${name}`);
    const failed = this.failedSeeds.length > 0 ? [`  failing seeds: ${this.failedSeeds.slice(0, 100).join(' ')}`] : [];
    return [this.line(), `  seeds ${from} to ${from + this.#done - 1}`, ...counts, ...failed].join('\n');
  }
}

const BATCH = { 'one-off': 500, leadership: 100, database: 100, machines: 100, changes: 100 };
const SUITES = ['oneOff', 'leadership', 'database', 'machines', 'changes'] as const;
const MOST_TRANSCRIPTS = 3;

async function soak(options: Options): Promise<void> {
  const { oneOff, leadership, database, machines, changes, from, workers, limit = Number.POSITIVE_INFINITY } = options;
  const suites = [
    new Progress('one-off', oneOff),
    new Progress('leadership', leadership),
    new Progress('database', database),
    new Progress('machines', machines),
    new Progress('changes', changes),
  ].filter(({ total }) => total);
  let endsAt = performance.now() + limit;
  let transcripts = 0;
  process.on('SIGINT', () => {
    endsAt = 0;
  });

  // The suites advance together, so that a run that is cut short has covered the same share of each.
  function nextBatch(): Batch | undefined {
    const [behind] = suites.toSorted((a, b) => a.taken / a.total - b.taken / b.total);
    if (!behind || behind.taken === behind.total || performance.now() > endsAt) return undefined;
    const count = Math.min(BATCH[behind.suite], behind.total - behind.taken);
    behind.taken += count;
    return { suite: behind.suite, from: from + behind.taken - count, count };
  }

  const work = (): Promise<void> =>
    new Promise((resolve, reject) => {
      const worker = fork(process.argv[1] as string, ['--worker']);
      const feed = (batch = nextBatch()): void => void (batch ? worker.send(batch) : worker.disconnect());
      worker.on('message', (outcome: Outcome) => {
        suites.find(({ suite }) => suite === outcome.suite)?.add(outcome);
        if (outcome.transcript && transcripts++ < MOST_TRANSCRIPTS)
          console.log(`${outcome.suite}, ${outcome.transcript}\n`);
        feed();
      });
      worker.on('exit', (code, signal) =>
        code === 0 ? resolve() : reject(new Error(`a worker died: ${signal ?? code}`)),
      );
      feed();
    });

  const ticker = setInterval(() => console.error(suites.map((suite) => suite.line()).join('; ')), 15_000);
  await Promise.all(Array.from({ length: workers }, work));
  clearInterval(ticker);
  for (const suite of suites) console.log(suite.report(from));
  console.log(`${Math.round(performance.now() / 1000)} s on ${workers} workers`);
  process.exitCode = Number(suites.some(({ failedSeeds }) => failedSeeds.length > 0));
}

if (process.argv[2] === '--worker') {
  process.on('SIGINT', () => undefined);
  process.on('message', (batch: Batch) => process.send?.(runBatch(batch)));
} else {
  const count = wholeNumber(0, 2 ** 40);
  new Command('npm run soak --')
    .description(
      'Runs seeded schedules with every fault: of the suites that are named, or of all. Ctrl-C ends it early, with the counts so far.',
    )
    .option('--one-off <n>', 'schedules of elections and renaming', count, 1_000_000)
    .option('--leadership <n>', 'schedules of leaderships and leased pools', count, 200_000)
    .option('--database <n>', 'schedules of all of those on a database', count, 20_000)
    .option('--machines <n>', 'schedules of singletons and entities, one in 20 on a database', count, 200_000)
    .option('--changes <n>', 'schedules of all of those while the replica list changes', count, 200_000)
    .option('--from <seed>', 'the first seed of each', count, 1)
    .option('--workers <n>', 'processes', wholeNumber(1, 256), availableParallelism())
    .option('--limit <duration>', 'start no more schedules after this long, such as 30m', duration)
    .action((options: Options, command: Command) => {
      const unnamed = SUITES.filter((suite) => command.getOptionValueSource(suite) === 'default');
      const skipped = unnamed.length < SUITES.length ? unnamed.map((suite) => [suite, 0]) : [];
      return soak({ ...options, ...Object.fromEntries(skipped) });
    })
    .parseAsync();
}

import { LIMITS } from '@xstate-elect/communicate/limits';
import type { AdversaryName, ProcedureName, Summary } from '@xstate-elect/simulator';
import { type Command, Option } from 'commander';
import { type Format, note, print, table } from '../output';
import { duration, wholeNumber } from '../values';

interface Options extends Format {
  readonly procedure: ProcedureName;
  readonly adversary: AdversaryName;
  readonly protocol: 'fast' | 'paper';
  readonly participants: number;
  readonly replicas: number;
  readonly runs: number;
  readonly seed: number;
  readonly size?: number;
  readonly lease?: number;
}

const PROCEDURES: ProcedureName[] = [
  'election',
  'renaming',
  'poison-pill',
  'heterogeneous-poison-pill',
  'leadership',
  'naive-sifter',
  'tournament',
];
const ADVERSARIES: AdversaryName[] = ['fifo', 'random', 'strong', 'bubble'];
const BAR_WIDTH = 30;

function progressBar(runs: number): (done: number) => void {
  let drawnAt = Number.NEGATIVE_INFINITY;
  return (done) => {
    if (done < runs && performance.now() - drawnAt < 100) return;
    drawnAt = performance.now();
    const bar = '█'.repeat(Math.floor((BAR_WIDTH * done) / runs)).padEnd(BAR_WIDTH, '░');
    process.stderr.write(done < runs ? `\r${bar} ${done}/${runs}` : '\r\x1b[K');
  };
}

function describe({ runs, violations, calls, messages, survivors, seen }: Summary): string {
  const figures = Object.entries({ 'calls by the slowest': calls, messages, 'survivors of the first pill': survivors });
  const reached = Object.entries(seen).filter(([, count]) => count > 0);
  return [
    `runs: ${runs}, violations: ${violations}`,
    table([['', 'mean', 'max'], ...figures.map(([name, { mean, max }]) => [name, mean.toFixed(1), String(max)])]),
    ...(reached.length > 0
      ? [table([['reached', 'runs'], ...reached.map(([state, count]) => [state, String(count)])])]
      : []),
  ].join('\n\n');
}

async function runSimulation(options: Options): Promise<void> {
  const { simulate } = await import('@xstate-elect/simulator/simulate');
  const onProgress = process.stderr.isTTY ? progressBar(options.runs) : undefined;
  onProgress?.(0);
  const summary = simulate({ ...options, onProgress });
  const { runs, violations, calls, messages, survivors, failure } = summary;
  print(options, { runs, violations, calls, messages, survivors }, describe(summary));
  if (!failure) return;
  for (const line of failure.transcript.split('\n')) note(line);
  note(`To see it again, add --seed ${failure.seed} --runs 1.`);
  process.exitCode = 1;
}

export function addSimulate(program: Command): void {
  program
    .command('simulate')
    .summary('run the real machines under an adversary, in virtual time')
    .description('Runs seeded schedules and checks each. Exits 1, with a shrunk transcript, if one breaks a rule.')
    .addOption(new Option('--procedure <name>', 'what each participant runs').choices(PROCEDURES).default('election'))
    .option('--participants <k>', 'how many call', wholeNumber(1, LIMITS.poolSize), 8)
    .option('--replicas <n>', 'how many vote', wholeNumber(1, LIMITS.replicas), 3)
    .addOption(new Option('--adversary <name>', 'who schedules').choices(ADVERSARIES).default('random'))
    .option('--runs <r>', 'how many schedules', wholeNumber(1, 1e9), 100)
    .option('--seed <s>', 'the seed of the first; each later run takes the next', wholeNumber(0, 2 ** 52), 1)
    .addOption(new Option('--protocol <name>', 'the gate or the doorway').choices(['fast', 'paper']).default('fast'))
    .option('--size <n>', "the pool's size, for renaming or for leased names", wholeNumber(1, LIMITS.poolSize))
    .option('--lease <duration>', 'the lease of a leadership (default: 1s)', duration)
    .action(runSimulation);
}

// npm run chaos -- --minutes 20 --seed 1
import { randomInt } from 'node:crypto';
import { Command, InvalidArgumentError, Option } from 'commander';
import { DATABASES } from '../../../../packages/database-servers/src/index';
import { wholeNumber } from '../../../cli/src/values';
import { isRoot, runIsolated } from './isolation';
import type { Plan } from './plan';

function minutes(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a number above 0.');
}

const options = new Command('npm run chaos --')
  .description('A cluster in network namespaces, under partitions, kills, pauses, wipes and changes of its list.')
  .option('--minutes <m>', 'how long to go on', minutes, 1)
  .option('--seed <s>', 'picks the faults (default: at random)', wholeNumber(0, 2 ** 32))
  .option('--join', 'the cluster chooses its own voters (default: its list is changed by hand)')
  .option('--nats', 'talk through a NATS server (default: WebSocket)')
  .option('--wipe-all', 'also wipe every disk at once, which the guarantees do not cover, so the run must fail')
  .addOption(
    new Option('--database <kind>', 'use this in place of the replicas')
      .choices(Object.keys(DATABASES))
      .conflicts(['wipeAll', 'join', 'nats']),
  )
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
  .parse()
  .opts<Partial<Plan>>();

if (!isRoot && options.database && options.database !== 'sqlite') {
  console.error(`error: chaos on ${options.database} needs root, to run its server as another user`);
  process.exit(2);
}

const seed = options.seed ?? randomInt(2 ** 31);
await runIsolated('runner.ts', ['participant.ts', 'replica.ts', 'operator.ts'], { ...options, seed });

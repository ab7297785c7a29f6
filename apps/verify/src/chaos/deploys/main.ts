// npm run deploys -- rolling --count 50
import { Argument, Command } from 'commander';
import { wholeNumber } from '../../../../cli/src/values';
import { runIsolated } from '../isolation';

const command = new Command('npm run deploys --')
  .description('Copies with no disks, each in a new network namespace, that find each other through DNS.')
  .addArgument(new Argument('<scenario>').choices(['rolling', 'scaling', 'kill', 'partitions']))
  .option('--count <n>', 'how many rolling deploys, or partitions', wholeNumber(1, 5000), 50)
  .option('--seed <s>', 'picks the partitions', wholeNumber(0, 2 ** 32), 1)
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
  .parse();

const settings = { ...command.opts(), scenario: command.args[0] };
await runIsolated('deploys/runner.ts', ['deploys/copy.ts', 'deploys/guest.ts'], settings);

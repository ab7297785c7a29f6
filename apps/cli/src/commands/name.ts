import { LIMITS } from '@xstate-elect/communicate/limits';
import type { Command } from 'commander';
import { type ClusterOptions, clusterCommand } from '../cluster-options';
import { print } from '../output';
import { duration, wholeNumber } from '../values';

interface Options extends ClusterOptions {
  readonly size: number;
  readonly timeout?: number;
}

async function takeName(pool: string, options: Options): Promise<void> {
  const [{ asGuest }, { getName }] = await Promise.all([import('../guest'), import('@xstate-elect/renaming')]);
  const { size, timeout } = options;
  const { name } = await asGuest(options, (guest) => getName(guest, { pool, size, timeout }));
  print(options, { pool, name }, String(name));
}

export function addName(program: Command): void {
  clusterCommand(program, 'name <pool>')
    .summary('print a number that nobody else gets')
    .description('Takes a name from 0 to size - 1, for good. Exits 1 if the pool has none left.')
    .requiredOption('--size <n>', 'how many names the pool has', wholeNumber(1, LIMITS.poolSize))
    .option('--timeout <duration>', 'how long to wait for a quorum (default: 10s)', duration)
    .action(takeName);
}

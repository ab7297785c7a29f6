import { LIMITS } from '@xstate-elect/communicate/limits';
import type { Command } from 'commander';
import { clusterCommand } from '../cluster-options';
import type { RunOptions } from '../run/run';
import { duration, wholeNumber } from '../values';

export function addRun(program: Command): void {
  clusterCommand(program, 'run <key> <command...>')
    .summary('run a command only while leading')
    .description(
      'Waits its turn, then runs the command with XSTATE_ELECT_TOKEN set. If the lease is lost, it stops the ' +
        "command's process group and waits again. When the command ends, it resigns and exits with the same code.",
    )
    .usage('<key> [options] -- <command...>')
    .option('--lease <duration>', 'how long a leader may go without a quorum (default: 5s)', duration)
    .option('--grace <duration>', 'the time between SIGTERM and SIGKILL (default: a fifth of the lease)', duration)
    .option(
      '--size <n>',
      'hold one of n names, in XSTATE_ELECT_NAME, of the pool <key>',
      wholeNumber(1, LIMITS.poolSize),
    )
    .option('--value <text>', 'what status and watch show of this leader, such as its address')
    .action(async (key: string, argv: string[], options: RunOptions) => {
      const { run } = await import('../run/run');
      process.exitCode = await run(key, argv, options);
    });
}

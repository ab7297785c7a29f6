import { LIMITS } from '@xstate-elect/communicate/limits';
import { type Command, Option } from 'commander';
import { clusterCommand } from '../cluster-options';
import type { RunOptions } from '../run/run';
import { duration, wholeNumber } from '../values';

export function addRun(program: Command): void {
  clusterCommand(program, 'run <key> <command...>')
    .summary('run a command only while leading')
    .description(
      'Waits its turn, then runs the command with XSTATE_ELECT_TOKEN set. If the lease is lost, it stops the ' +
        "command's process group and waits again. When the command ends, it resigns and exits with the same code. " +
        'With --wait or --at-least it runs the command at most once, and exits 1 in silence if the key is busy.',
    )
    .usage('<key> [options] -- <command...>')
    .addOption(
      new Option('--wait <duration>', 'give up if the key is busy for this long; 0 tries once')
        .argParser(duration)
        .conflicts('size'),
    )
    .addOption(
      new Option(
        '--at-least <duration>',
        "keep the key busy for this long from the command's start (--wait is then 0 by default)",
      )
        .argParser(duration)
        .conflicts('size')
        .implies({ wait: 0 }),
    )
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

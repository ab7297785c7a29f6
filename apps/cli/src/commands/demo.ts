import type { Command } from 'commander';
import type { DemoOptions } from '../demo/demo';
import { wholeNumber } from '../values';

export function addDemo(program: Command): void {
  program
    .command('demo')
    .summary('watch real processes elect, take names and fail over')
    .description('Starts processes on loopback, elects a winner, hands out names, kills the leader, and cleans up.')
    .option('--processors <n>', 'how many processes to start', wholeNumber(3, 15), 5)
    .option('--inspect', 'show the statecharts in the Stately inspector, and stay until interrupted')
    .action(async (options: DemoOptions) => {
      const { demo } = await import('../demo/demo');
      process.exitCode = await demo(options);
    });
}

import type { Command } from 'commander';
import { clusterCommand } from '../cluster-options';
import type { StatusOptions } from '../status/status';
import { duration } from '../values';

export function addStatus(program: Command): void {
  clusterCommand(program, 'status [key]')
    .summary('show the replicas, the quorum, the leaders and the hosts')
    .description(
      'Shows each replica, who leads each key or holds each name, and who hosts each singleton and kind. Exits 3 without a quorum.',
    )
    .option(
      '--timeout <duration>',
      'how long to wait for a silent replica (default: 2s, or longer on a slow link)',
      duration,
    )
    .action(async (key: string | undefined, options: StatusOptions) => {
      const { showStatus } = await import('../status/status');
      await showStatus(key, options);
    });
}

import type { Command } from 'commander';
import type { ActorOptions } from '../actors/options';
import { clusterCommand } from '../cluster-options';
import { duration } from '../values';

export function addShow(program: Command): void {
  clusterCommand(program, 'show')
    .summary('print the state of a singleton or an entity')
    .description(
      'Prints the stored state as JSON. With no host it warns that this may be stale. Exits 1 if there is none.',
    )
    .argument('<key>', "a singleton's key or, with --entity, a kind")
    .option('--entity <id>', 'which entity of the kind')
    .option('--timeout <duration>', 'how long to wait for a quorum, and for the host (default: 10s)', duration)
    .action(async (key: string, options: ActorOptions) => {
      const { show } = await import('../actors/show');
      await show(key, options);
    });
}

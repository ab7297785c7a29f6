import type { Command } from 'commander';
import type { SendOptions } from '../actors/options';
import { clusterCommand } from '../cluster-options';
import { duration } from '../values';

export function addSend(program: Command): void {
  clusterCommand(program, 'send')
    .summary('send a singleton or an entity an event')
    .description(
      'Prints the state as JSON once the step is stored. Exits 2 if the event was not applied, and 3 if nobody can say.',
    )
    .argument('<key>', "a singleton's key or, with --entity, a kind")
    .argument('<event>', 'JSON, or only its type, or - to read it from stdin')
    .option('--entity <id>', 'which entity of the kind')
    .option('--id <id>', 'two sends with one id, within ten minutes, apply once')
    .option('--timeout <duration>', 'how long to wait for a host, and then for its answer (default: 10s)', duration)
    .action(async (key: string, event: string, options: SendOptions) => {
      const { send } = await import('../actors/send');
      await send(key, event, options);
    });
}

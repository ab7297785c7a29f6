import type { Command } from 'commander';
import { type ClusterOptions, clusterCommand } from '../cluster-options';
import type { RecoverOptions } from '../replicas/recover';
import { duration } from '../values';

export function addReplicas(program: Command): void {
  const replicas = program
    .command('replicas')
    .summary('add or remove replicas, or recover from the loss of a majority')
    .description('Changes the replica list while the cluster runs.');
  clusterCommand(replicas, 'add <id=url...>')
    .summary('add replicas to a listed cluster')
    .description('Start each first, with serve --id ID --join URL --address URL. Over NATS, give only ids.')
    .action(async (entries: string[], options: ClusterOptions) => {
      const { add } = await import('../replicas/change');
      await add(entries, options);
    });
  clusterCommand(replicas, 'remove <id...>')
    .summary('remove replicas from a listed cluster')
    .description('Stop each only afterwards. It is refused if no live quorum would be left.')
    .action(async (ids: string[], options: ClusterOptions) => {
      const { remove } = await import('../replicas/change');
      await remove(ids, options);
    });
  clusterCommand(replicas, 'recover')
    .summary('found a new cluster on what the survivors hold')
    .description('For when a majority is lost for good. Without --yes it only says what may be lost, and exits 2.')
    .option('--wait <duration>', 'the longest lease in use (default: the longest that the survivors know)', duration)
    .option('--yes', 'do it')
    .action(async (options: RecoverOptions) => {
      const { recover } = await import('../replicas/recover');
      await recover(options);
    });
}

import { oneLine } from '@xstate-elect/communicate/errors';
import type { Leader } from '@xstate-elect/leadership';
import type { Command } from 'commander';
import { type ClusterOptions, clusterCommand } from '../cluster-options';
import { print } from '../output';
import { stopSignal } from '../signals';

function describe(leader: Leader | null): string {
  if (!leader) return 'no leader';
  const value = leader.value === undefined ? '' : `, value ${JSON.stringify(leader.value)}`;
  return oneLine(`${leader.id} leads with token ${leader.token}${value}`);
}

async function watch(key: string, options: ClusterOptions): Promise<void> {
  const stopped = stopSignal();
  const [{ asGuest, logProblems }, { failureOf }, { watchLeader }] = await Promise.all([
    import('../guest'),
    import('../failure'),
    import('@xstate-elect/leadership'),
  ]);
  await asGuest(options, async (guest) => {
    watchLeader(guest, { key }, (leader) => print(options, { key, leader }, describe(leader)));
    logProblems(guest, options);
    const unread = new Promise((resolve) => process.stdout.once('error', resolve));
    await Promise.race([stopped, unread, failureOf(guest)]);
  });
}

export function addWatch(program: Command): void {
  clusterCommand(program, 'watch <key>')
    .summary('print the leader, and each change')
    .description('Prints a line whenever the leader of the key changes, until it is interrupted.')
    .action(watch);
}

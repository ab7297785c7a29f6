import { oneLine } from '@xstate-elect/communicate';
import { changeReplicas, type ReplicaChange } from '@xstate-elect/processor';
import { entriesOf, natsOf, parseReplicas } from '../cluster';
import type { ClusterOptions } from '../cluster-options';
import { asGuestOfReplicas } from '../guest';
import { note, print } from '../output';

async function change(options: ClusterOptions, wanted: ReplicaChange): Promise<void> {
  const result = await asGuestOfReplicas(options, (guest) => changeReplicas(guest, wanted));
  print(options, result, oneLine(`epoch ${result.epoch}: the replicas are ${result.voters.join(', ')}`));
  note('now put this list in the settings of every replica: those that lose their data go by their settings');
}

export const add = (entries: string[], options: ClusterOptions): Promise<void> =>
  change(options, { add: parseReplicas('list to add', entries.join(' '), natsOf(options) === undefined) });

export const remove = (ids: string[], options: ClusterOptions): Promise<void> =>
  change(options, { remove: entriesOf('list to remove', ids.join(' ')) });

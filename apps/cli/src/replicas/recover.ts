import { oneLine, RefusedError } from '@xstate-elect/communicate';
import { type Recovery, recoverCluster } from '@xstate-elect/processor';
import type { ClusterOptions } from '../cluster-options';
import { asGuestOfReplicas } from '../guest';
import { note, print } from '../output';

export interface RecoverOptions extends ClusterOptions {
  readonly wait?: number;
  readonly yes?: boolean;
}

function consequences({ voters, lost, hasState, wait }: Recovery): string[] {
  const loss = hasState
    ? 'What only they stored is lost: a machine may go back some steps, an election be won again, a name be given twice.'
    : 'No survivor holds any state, so everything is lost.';
  return [
    `The new cluster's replicas: ${voters.join(', ')}`,
    `Left out: ${lost.join(', ') || 'none'}`,
    ...(lost.length > 0 || !hasState ? [loss] : []),
    'Make sure that those left out are dead. If they are only cut off, there will be two clusters, each with its leaders.',
    `Nobody leads for the first ${wait / 1000}s. Give --wait if a longer lease may be held.`,
  ].map(oneLine);
}

export const recover = (options: RecoverOptions): Promise<void> =>
  asGuestOfReplicas(options, async (guest) => {
    const { wait, yes } = options;
    const plan = await recoverCluster(guest, { wait, isDryRun: true });
    if (!yes) {
      print(options, { ...plan, recovered: false }, consequences(plan).join('\n'));
      throw new RefusedError('nothing was changed: give --yes to recover');
    }
    if (!options.json) consequences(plan).forEach(note);
    const done = await recoverCluster(guest, { wait });
    const text = `recovered in epoch ${done.epoch}: the replicas are ${done.voters.join(', ')}`;
    print(options, { ...done, recovered: true }, oneLine(text));
  });

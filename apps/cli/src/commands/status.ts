import { NoQuorumError, quote, RefusedError } from '@xstate-elect/communicate/errors';
import type { Holding } from '@xstate-elect/leadership';
import type { Command } from 'commander';
import { type ClusterOptions, clusterCommand } from '../cluster-options';
import { print, table } from '../output';
import { duration } from '../values';

interface Options extends ClusterOptions {
  readonly timeout?: number;
}

function leadersTable(leaders: readonly Holding[]): string {
  if (leaders.length === 0) return 'no leader';
  const rows = leaders.map(({ key, name, id, token, value }) => [
    key,
    String(name ?? '-'),
    id,
    String(token),
    JSON.stringify(value) ?? '-',
  ]);
  return table([['KEY', 'NAME', 'LEADER', 'TOKEN', 'VALUE'], ...rows]);
}

async function showStatus(key: string | undefined, options: Options): Promise<void> {
  const [{ asGuest }, { checkKey, checkTimeout }, { readReplicas, runtimeOf }, { readLeaders }] = await Promise.all([
    import('../guest'),
    import('@xstate-elect/communicate'),
    import('@xstate-elect/processor'),
    import('@xstate-elect/leadership'),
  ]);
  const { timeout } = options;
  checkTimeout(timeout);
  if (key !== undefined) checkKey('key', key);
  await asGuest(options, async (guest) => {
    const replicas = await readReplicas(guest, timeout);
    const absent = replicas.filter(({ state }) => state !== 'voting');
    const [voting, needed] = [replicas.length - absent.length, runtimeOf(guest).replicas.quorum];
    const quorum = voting >= needed;
    const leaders = quorum ? await readLeaders(guest, { key, timeout }) : null;
    const rows = replicas.map(({ id, state, cluster, keys, reason }) => [
      id,
      state,
      cluster ?? '-',
      String(keys ?? '-'),
      reason ?? '',
    ]);
    const sections = [
      table([['REPLICA', 'STATE', 'CLUSTER', 'KEYS'], ...rows]),
      `${quorum ? 'quorum' : 'no quorum'}: ${voting} of ${replicas.length} replicas vote, ${needed} needed`,
      ...(leaders ? [leadersTable(leaders)] : []),
    ];
    print(options, { replicas, quorum, leaders }, sections.join('\n\n'));
    if (quorum) return;
    const refusal = absent.find(({ state }) => state === 'refused');
    if (refusal) throw new RefusedError(`replica ${quote(refusal.id)} refused: ${refusal.reason}`);
    throw new NoQuorumError(absent.map(({ id }) => id));
  });
}

export function addStatus(program: Command): void {
  clusterCommand(program, 'status [key]')
    .summary('show the replicas, the quorum and the leaders')
    .description('Shows each replica, and who leads each key or holds each name. Exits 3 without a quorum.')
    .option(
      '--timeout <duration>',
      'how long to wait for a silent replica (default: 2s, or longer on a slow link)',
      duration,
    )
    .action(showStatus);
}

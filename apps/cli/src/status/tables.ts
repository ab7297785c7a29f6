import type { Hosted, HostedKind } from '@xstate-elect/cluster-actors/tools/index';
import { oneLine } from '@xstate-elect/communicate/errors';
import type { ClusterStatus, ReplicaStatus } from '@xstate-elect/processor/status';
import { table } from '../output';

export function replicasTable(replicas: readonly ReplicaStatus[]): string {
  const storesActors = replicas.some(({ totals }) => totals);
  const rows = replicas.map(({ id, state, cluster, keys, totals, isLeaving, reason }) => [
    id,
    state,
    cluster ?? '-',
    String(keys ?? '-'),
    ...(storesActors ? [keys === undefined ? '-' : String(totals?.entities ?? 0)] : []),
    reason ?? (isLeaving ? 'stopping' : ''),
  ]);
  return table([['REPLICA', 'STATE', 'CLUSTER', 'KEYS', ...(storesActors ? ['ENTITIES'] : [])], ...rows]);
}

export function listLine({ epoch, spares, tolerates }: ClusterStatus): string {
  const margin =
    tolerates < 0 ? '' : `, can take ${tolerates || 'no'} more ${tolerates === 1 ? 'failure' : 'failures'}`;
  return oneLine(`epoch ${epoch}${margin}, spares: ${spares.join(', ') || 'none'}`);
}

const heldOf = ({ hosts }: HostedKind): number => hosts.reduce((sum, { shards }) => sum + shards, 0);

function kindRows(kind: HostedKind): string[][] {
  const unhosted = (kind.shards ?? 0) - heldOf(kind);
  const hosts = [...kind.hosts, ...(unhosted > 0 ? [{ id: '(no host)', shards: unhosted }] : [])];
  return hosts.map(({ id, shards }) => [kind.kind, id, `${shards} of ${kind.shards ?? '?'}`]);
}

/** Those that have rows. */
export function hostedTables({ leaders, singletons, kinds }: Hosted): string[] {
  const tables = [
    [
      ['KEY', 'NAME', 'LEADER', 'TOKEN', 'VALUE'],
      ...leaders.map(({ key, name, id, token, value }) => [
        key,
        String(name ?? '-'),
        id,
        String(token),
        JSON.stringify(value) ?? '-',
      ]),
    ],
    [
      ['SINGLETON', 'HOST', 'TOKEN'],
      ...singletons.map(({ key, host, token }) => [key, host ?? '(no host)', String(token ?? '-')]),
    ],
    [['KIND', 'HOST', 'SHARDS'], ...kinds.flatMap(kindRows)],
  ].filter((rows) => rows.length > 1);
  return tables.length > 0 ? tables.map(table) : ['no leader'];
}

/** Leases name only what has a host. The replicas' totals tell how much else is stored. */
export function unhostedLines(replicas: readonly ReplicaStatus[], { singletons, kinds }: Hosted): string[] {
  const hosted = { singletons: singletons.length, shards: kinds.reduce((sum, kind) => sum + heldOf(kind), 0) };
  const parts = Object.entries(hosted).flatMap(([name, count]) => {
    const stored = Math.max(...replicas.map(({ totals }) => totals?.[name] ?? 0));
    return stored > count ? `${stored - count} of ${stored} ${name}` : [];
  });
  return parts.length > 0 ? [`stored, with no host: ${parts.join(', ')}`] : [];
}

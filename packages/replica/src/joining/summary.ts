import type { ReplicaList } from '@xstate-elect/communicate';
import type { SelfReport } from '../membership';
import type { ClusterSummary } from './owner';

/** From what the replicas that have answered say of themselves. */
export function summarize({ ids, epoch, quorum }: ReplicaList, reports: readonly SelfReport[]): ClusterSummary {
  const spares = new Set(reports.flatMap((report) => report.spares ?? []));
  const live = reports.filter(({ founding }) => founding).length;
  return { epoch, voters: ids, spares: [...spares].sort(), tolerates: live - quorum };
}

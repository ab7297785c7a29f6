import { callersWithId, InvalidInputError, quote } from '@xstate-elect/communicate';
import type { Runtime } from './runtime';

// One process may use one id in several clusters, so an id alone does not say where a restored machine belongs.

/** What a snapshot keeps of its processor, beside the address. */
export interface Origin {
  readonly id: string;
  readonly replicas?: string;
  /** The cluster's id, if it was known. It changes when a cluster is founded anew, so it can confirm but not rule out. */
  readonly cluster?: string;
  /** The replica lists of the other processors that had this id. */
  readonly others: readonly string[];
}

const listOf = ({ replicas }: Runtime): string => JSON.stringify(replicas.ids);
const withId = (id: string): Runtime[] => callersWithId(id) as Runtime[];

export function originOf(runtime: Runtime): Origin {
  const { id, calls } = runtime;
  const others = withId(id).filter((other) => other !== runtime);
  return {
    id,
    replicas: listOf(runtime),
    ...(calls.cluster && { cluster: calls.cluster }),
    others: others.map(listOf),
  };
}

/** The processor that a restored machine belongs to, an error if that is in doubt, or undefined if it has not started. */
export function findOrigin({ id, replicas, cluster, others }: Origin): Runtime | Error | undefined {
  const running = withId(id);
  const confirmed = cluster && running.find(({ calls }) => calls.cluster === cluster);
  if (confirmed) return confirmed;
  if (running.length < 2 && others.length === 0) return running[0];
  const alike = running.filter((runtime) => listOf(runtime) === replicas);
  if (alike.length === 0 && others.length > 0) return undefined;
  if (alike.length === 1 && !others.includes(replicas as string)) return alike[0];
  return new InvalidInputError(
    `the snapshot's processor is ambiguous: this process uses the id ${quote(id)} more than once, so give each its own`,
  );
}

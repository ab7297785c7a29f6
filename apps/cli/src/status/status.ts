import {
  ACTOR_LIMITS,
  DEFAULT_TIMEOUT,
  type Hosted,
  look,
  lookAtCounts,
  readHosted,
} from '@xstate-elect/cluster-actors/tools/index';
import { checkKey, checkTimeout, NoQuorumError, quote, RefusedError } from '@xstate-elect/communicate';
import { type Processor, runtimeOf } from '@xstate-elect/processor';
import type { ClusterOptions } from '../cluster-options';
import { asGuest } from '../guest';
import { print } from '../output';
import { findCluster } from './find-cluster';
import { hostedTables, listLine, replicasTable, unhostedLines } from './tables';

export interface StatusOptions extends ClusterOptions {
  readonly timeout?: number;
}

/** Finds the singleton and the kind of this name in the stored state, for when no lease shows them. */
async function readUnhosted(guest: Processor, key: string, timeout = DEFAULT_TIMEOUT): Promise<Hosted> {
  const [{ snapshot }, [shards]] = await Promise.all([
    look(guest, { key, isSingleton: true }, '', timeout),
    lookAtCounts(guest, key, timeout),
  ]);
  return {
    leaders: [],
    singletons: snapshot === null ? [] : [{ key, host: null }],
    kinds: shards === undefined ? [] : [{ kind: key, shards, hosts: [] }],
  };
}

const isEmpty = ({ leaders, singletons, kinds }: Hosted): boolean =>
  leaders.length + singletons.length + kinds.length === 0;

export async function showStatus(key: string | undefined, options: StatusOptions): Promise<void> {
  const { timeout } = options;
  checkTimeout(timeout);
  if (key !== undefined) checkKey('key', key);
  await asGuest(options, async (guest) => {
    const cluster = await findCluster(guest, timeout);
    const { replicas, ...list } = cluster;
    const absent = replicas.filter(({ state }) => state !== 'voting');
    const [voting, needed] = [replicas.length - absent.length, runtimeOf(guest).replicas.quorum];
    const quorum = voting >= needed;
    let hosted = quorum ? await readHosted(guest, { key, timeout }) : undefined;
    // Replicas of release 1 would not answer a question about stored state.
    const mayStore = options.database !== undefined || replicas.some(({ totals }) => totals);
    if (key !== undefined && key.length <= ACTOR_LIMITS.nameLength && mayStore && hosted && isEmpty(hosted)) {
      hosted = await readUnhosted(guest, key, timeout);
    }
    const hasList = options.database === undefined;
    const count = `${quorum ? 'quorum' : 'no quorum'}: ${voting} of ${replicas.length} replicas vote, ${needed} needed`;
    const sections = [
      replicasTable(replicas),
      hasList ? `${count}\n${listLine(cluster)}` : count,
      ...(hosted ? hostedTables(hosted) : []),
      ...(hosted && key === undefined ? unhostedLines(replicas, hosted) : []),
    ];
    const { leaders = null, singletons = null, kinds = null } = hosted ?? {};
    print(
      options,
      { replicas, quorum, ...(hasList && list), leaders, singletons, kinds },
      replicas.length > 0 ? sections.join('\n\n') : 'no cluster',
    );
    if (quorum) return;
    const refusal = absent.find(({ state }) => state === 'refused');
    if (refusal) throw new RefusedError(`replica ${quote(refusal.id)} refused: ${refusal.reason}`);
    throw new NoQuorumError(absent.map(({ id }) => id));
  });
}

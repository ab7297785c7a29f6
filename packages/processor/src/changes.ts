import {
  check,
  checkDuration,
  clusterScope,
  communicateMachine,
  type Found,
  idsOf,
  LIMITS,
  type Member,
  type Peer,
  quote,
  RefusedError,
  type Roster,
  stamp,
  warnOfUnknown,
} from '@xstate-elect/communicate';
import {
  changeMachine,
  type Introduction,
  type Polled,
  recoveryRoster,
  reportsIn,
  startPoll,
} from '@xstate-elect/replica';
import { startCall } from './lifecycle';
import { checkPeers, type ProcessorOptions } from './options';
import type { Processor } from './processor';
import { type Runtime, runtimeOf } from './runtime';

export interface ReplicaChange {
  /** Their ids, or their addresses by id. Each must be running, with its `id`, `join` and `address`. */
  readonly add?: ProcessorOptions['replicas'];
  readonly remove?: readonly string[];
}

export interface ReplicaListResult {
  readonly epoch: number;
  readonly voters: readonly string[];
}

export interface Recovery extends ReplicaListResult {
  /** The replicas of the last list that have no part in the new cluster. What only they held is lost. */
  readonly lost: readonly string[];
  /** Whether any of the voters holds state. If none does, the new cluster is empty. */
  readonly hasState: boolean;
  /** How long the new cluster waits before it serves. */
  readonly wait: number;
}

const QUORUM_TIMEOUT = 10_000;
const SURVIVOR_PATIENCE = 3000;
/** For the survivors' merge, besides their wait. */
const RECOVERY_TIMEOUT = 600_000;
/** A change may first have to finish one that was left half done. */
const MOST_CHANGES = 3;

const reachQuorum = (processor: Processor, timeout: number): Promise<unknown> =>
  startCall(processor, communicateMachine, 'ping', {
    scope: { ...clusterScope(runtimeOf(processor)), timeout },
    body: { op: 'ping' },
  });

const resultOf = ({ epoch, members }: Roster): ReplicaListResult => ({ epoch, voters: idsOf(members).sort() });

function runtimeThatFollows(processor: Processor): Runtime {
  const runtime = runtimeOf(processor);
  if (runtime.ended) throw runtime.ended;
  if (!runtime.followsList) throw new RefusedError("this processor's transport keeps a fixed list");
  return runtime;
}

/** A list that it decided before then would not be stored, and so would not seal it. */
function checkLoaded({ replica }: Runtime): void {
  if (replica && !replica.seat.role) throw new RefusedError("this processor's replica is still reading its storage");
}

function checkChange(present: Roster, added: readonly Peer[], removed: readonly string[]): void {
  if (present.isManaged) throw new RefusedError('this cluster chooses its own voters: start or stop copies instead');
  const ids = idsOf(present.members);
  const list = `the list (${ids.map(quote).join(', ')})`;
  for (const id of removed) check(ids.includes(id), `${quote(String(id))} is not in ${list}`);
  for (const { id, address } of added) {
    check(!ids.includes(id), `${quote(id)} is already in ${list}`);
    const holder = present.members.find((one) => address && one.address === address);
    check(!holder, `the address ${quote(address)} is that of ${quote(holder?.id ?? '')}: remove that replica first`);
  }
}

/** Changes the list of a running cluster. Resolves once a quorum of the new list votes. */
export async function changeReplicas(processor: Processor, change: ReplicaChange): Promise<ReplicaListResult> {
  const runtime = runtimeThatFollows(processor);
  warnOfUnknown('changeReplicas', change, ['add', 'remove']);
  const { add = [], remove = [] } = change ?? {};
  const added = checkPeers(add);
  check(Array.isArray(remove), 'remove must be a list of ids');
  check(added.length + remove.length > 0, 'a change needs a replica to add or to remove');
  await reachQuorum(processor, QUORUM_TIMEOUT);
  checkLoaded(runtime);
  checkChange(runtime.lists.roster as Roster, added, remove);
  for (let changes = 0; ; changes++) {
    const present = runtime.lists.roster as Roster;
    const staying = present.members.filter(({ id }) => !remove.includes(id));
    const members: Member[] = [...staying, ...added.filter(({ id }) => !runtime.replicas.has(id))];
    if (members.length === staying.length && staying.length === present.members.length) return resultOf(present);
    if (changes === MOST_CHANGES) throw new RefusedError('other changes of the list keep coming first');
    check(members.length > 0, 'the change would leave no replica');
    check(members.length <= LIMITS.replicas, `the replica list would be longer than the limit of ${LIMITS.replicas}`);
    const input = { scope: clusterScope(runtime), replicas: runtime.replicas, present, members };
    await startCall(processor, changeMachine, 'change', input);
  }
}

/** Asks all that may hold anything of the cluster. Each answer may name a later list, and so further replicas. */
async function findSurvivors(runtime: Runtime): Promise<(Introduction & Peer)[]> {
  const { lists } = runtime;
  const found = runtime.hasJoin ? (await new Promise<Found>((resolve) => lists.find(resolve))).peers : [];
  for (let looks = 1; ; looks++) {
    const { replicas } = runtime;
    const peers = [...(lists.roster?.previous ?? []), ...lists.members, ...found];
    const addresses = new Map(peers.map(({ id, address }) => [id, address]));
    const letGo = lists.reach([...addresses].map(([id, address]) => ({ id, address })));
    const question = { among: [...addresses.keys()], body: { op: 'introduce' }, patience: SURVIVOR_PATIENCE } as const;
    const reports = reportsIn<Introduction>(
      await new Promise<Polled>((resolve) => startPoll(runtime, question, resolve)),
    );
    for (const { id, roster } of reports) if (roster) lists.hear(id, roster);
    letGo();
    if (runtime.ended) throw runtime.ended;
    if (runtime.replicas === replicas) {
      return reports.map((report) => ({ ...report, address: report.address || (addresses.get(report.id) ?? '') }));
    }
    if (looks > MOST_CHANGES) throw new RefusedError('there is nothing to recover: the list is changing');
  }
}

/**
 * Founds a new cluster on what the survivors of a lost one hold. If the others are only cut off, there are two
 * clusters afterwards. `wait` must be at least the longest lease in use.
 */
export async function recoverCluster(
  processor: Processor,
  { wait, isDryRun = false }: { readonly wait?: number; readonly isDryRun?: boolean } = {},
): Promise<Recovery> {
  const runtime = runtimeThatFollows(processor);
  const { lists, clock } = runtime;
  if (wait !== undefined) checkDuration('wait', wait, 0, LIMITS.longestLease);
  const answered = await findSurvivors(runtime);
  checkLoaded(runtime);
  const lost = lists.roster ?? answered.find(({ roster }) => roster)?.roster;
  if (!lost) throw new RefusedError('there is nothing to recover from: nobody that answered knows a cluster');
  const wall = stamp(clock).wall;
  const roster = recoveryRoster({ lost, answered, cluster: runtime.newId(), wall, wait });
  const result = resultOf(roster);
  const waited = roster.origin?.wait ?? 0;
  if (!isDryRun) {
    lists.adopt(roster);
    await reachQuorum(processor, waited + RECOVERY_TIMEOUT);
  }
  const absent = idsOf(lost.members).filter((id) => !idsOf(roster.previous).includes(id));
  return { ...result, lost: absent, hasState: roster.previous.length > 0, wait: waited };
}

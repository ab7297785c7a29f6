import { idsOf, type Member, type Peer, quorumOf, quote, RefusedError, type Roster } from '@xstate-elect/communicate';
import type { Introduction } from '../membership';

/** The default lease, which a survivor need not have seen. */
const LEAST_WAIT = 5000;
const REMEMBERED_CLUSTERS = 8;

export interface RecoveryFacts {
  /** The latest list of the cluster that is lost. */
  readonly lost: Roster;
  /** Those that have answered, and where they were asked. */
  readonly answered: readonly (Introduction & Peer)[];
  readonly cluster: string;
  readonly wall: number;
  readonly wait: number | undefined;
}

/** Whether a quorum of the list could yet take its seats, and would then serve beside the new cluster. */
function canFinish({ epoch, members, previous, origin }: Roster, answered: RecoveryFacts['answered']): boolean {
  const isQuorum = (list: Roster['members'], counts: (one: Introduction, seat: Member) => boolean): boolean =>
    list.filter((seat) => answered.some((one) => one.id === seat.id && counts(one, seat))).length >= quorumOf(list);
  const hasSource =
    answered.some((one) => one.isVoting && one.epoch === epoch) ||
    isQuorum(previous, (one) => one.holdsState && one.epoch === epoch - 1);
  return (
    !origin && hasSource && isQuorum(members, (one, seat) => one.holdsState || one.incarnation === seat.incarnation)
  );
}

/** The first list of a new cluster, made of all that hold anything of the lost one or, if none does, of its spares. */
export function recoveryRoster({ lost, answered, cluster, wall, wait }: RecoveryFacts): Roster {
  const replaces = [lost.cluster, ...lost.replaces].slice(0, REMEMBERED_CLUSTERS);
  const ours = answered.filter(({ roster }) => !roster || replaces.includes(roster.cluster));
  const voters = ours.filter(({ isVoting, roster }) => isVoting && roster?.epoch === lost.epoch);
  if (voters.length >= quorumOf(lost.members)) {
    const ids = idsOf(voters).map(quote).join(', ');
    throw new RefusedError(`there is nothing to recover: ${ids} answered, which is a quorum`);
  }
  if (canFinish(lost, ours)) {
    throw new RefusedError('there is nothing to recover: a change of the list is under way, and can still finish');
  }
  const holders = ours.filter(({ holdsState }) => holdsState);
  // An older state adds nothing but what has been deleted since.
  const survivors = holders.filter(({ epoch }) => holders.every((other) => other.epoch <= epoch));
  const members = (survivors.length > 0 ? survivors : ours).map(({ id, address, incarnation }) => ({
    id,
    address,
    incarnation,
  }));
  if (members.length === 0) throw new RefusedError('there is nothing to recover from: no replica answered');
  return {
    cluster,
    epoch: lost.epoch + 1,
    members,
    previous: survivors.map(({ id, address }) => ({ id, address })),
    isManaged: lost.isManaged,
    replaces,
    origin: {
      floor: Math.floor(wall * 1000),
      wait: Math.ceil(wait ?? Math.max(LEAST_WAIT, ...survivors.map(({ longestLease }) => longestLease))),
    },
  };
}

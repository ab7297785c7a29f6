import { idsOf, type Member, quorumOf, type ReplicaList, type Roster } from '@xstate-elect/communicate';
import type { ReplicaRecord } from '../membership';

/**
 * - `voter`: it holds the state of this list.
 * - `heir`: it is in the list, and may vote once it has merged the state of the list before.
 * - `wiped`: it is in the list, but may have voted in it and forgotten that, so it must copy the list's voters.
 * - `leaver`: it is not in the list, whose members may still need its state. So may a recovery, however old that is.
 * - `spare`: it is not in the list, and holds no state.
 */
export type Role = 'voter' | 'heir' | 'wiped' | 'leaver' | 'spare';

/** Whether the record is of a state that the members of this list begin with. */
export function isSourceOf(roster: Roster, me: string, { founding, epoch = 0 }: ReplicaRecord): boolean {
  if (!founding || !idsOf(roster.previous).includes(me)) return false;
  if (roster.origin) return roster.replaces.includes(founding.cluster);
  return founding.cluster === roster.cluster && epoch === roster.epoch - 1;
}

/**
 * Whether no incarnation with this seat's id can have voted in the list of this epoch. One that has held an earlier
 * state knows that, since no state can be copied any more once a quorum that holds it is sealed.
 */
function hasNeverVoted(seat: Member, cluster: string, epoch: number, record: ReplicaRecord): boolean {
  const hasHeld = (record.founding?.cluster ?? record.left) === cluster;
  if (!hasHeld) return seat.incarnation === record.incarnation;
  // A seat that names another incarnation may have moved to a new disk, and this be the old one.
  return (record.epoch ?? 0) < epoch && (seat.incarnation ?? record.incarnation) === record.incarnation;
}

/** A member of the list before that never came to vote in it counts as sealed, with nothing to hand over. */
export function hasAbstained({ cluster, epoch, previous, origin }: Roster, me: string, record: ReplicaRecord): boolean {
  const seat = previous.find(({ id }) => id === me);
  return !origin && seat !== undefined && hasNeverVoted(seat, cluster, epoch - 1, record);
}

/** Whether the members that stay from the list before, of those that a newcomer has `opened`, are a quorum. */
export const isQuorumStaying = ({ members, previous }: Roster, opened: readonly string[]): boolean =>
  members.filter(({ id }) => opened.includes(id) && idsOf(previous).includes(id)).length >= quorumOf(members);

export function roleIn(replicas: ReplicaList, roster: Roster | undefined, me: string, record: ReplicaRecord): Role {
  const { founding, epoch = 0 } = record;
  if (!roster || roster.epoch === 0) return !replicas.has(me) ? 'spare' : founding ? 'voter' : 'wiped';
  if (founding?.cluster === roster.cluster && epoch === roster.epoch) return 'voter';
  const seat = roster.members.find(({ id }) => id === me);
  if (!seat) return founding ? 'leaver' : 'spare';
  return isSourceOf(roster, me, record) || hasNeverVoted(seat, roster.cluster, roster.epoch, record) ? 'heir' : 'wiped';
}

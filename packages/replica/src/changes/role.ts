import { idsOf, type ReplicaList, type Roster } from '@xstate-elect/communicate';
import type { ReplicaRecord } from '../membership';

/**
 * - `voter`: it holds the state of this list.
 * - `heir`: it is in the list, and may vote once it has merged the state of the list before.
 * - `wiped`: it is in the list, but may have voted in it and forgotten that, so it must copy the list's voters.
 * - `leaver`: it is not in the list, whose members may still need its state.
 * - `spare`: it is not in the list, and nobody needs what it holds.
 */
export type Role = 'voter' | 'heir' | 'wiped' | 'leaver' | 'spare';

/** Whether the record is of a state that the members of this list begin with. */
export function isSourceOf(roster: Roster, me: string, { founding, epoch = 0 }: ReplicaRecord): boolean {
  if (!founding || !idsOf(roster.previous).includes(me)) return false;
  if (roster.origin) return roster.replaces.includes(founding.cluster);
  return founding.cluster === roster.cluster && epoch === roster.epoch - 1;
}

export function roleIn(replicas: ReplicaList, roster: Roster | undefined, me: string, record: ReplicaRecord): Role {
  const { founding, epoch = 0, incarnation } = record;
  if (!roster || roster.epoch === 0) return !replicas.has(me) ? 'spare' : founding ? 'voter' : 'wiped';
  if (founding?.cluster === roster.cluster && epoch === roster.epoch) return 'voter';
  const seat = roster.members.find(({ id }) => id === me);
  // No copy of the old state can be finished once a quorum is sealed, so whoever holds it has not voted since.
  if (isSourceOf(roster, me, record)) return seat ? 'heir' : 'leaver';
  return !seat ? 'spare' : seat.incarnation === incarnation ? 'heir' : 'wiped';
}

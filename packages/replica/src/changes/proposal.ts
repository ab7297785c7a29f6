import {
  idsOf,
  type Member,
  NoQuorumError,
  quote,
  RefusedError,
  ReplicaList,
  type Roster,
} from '@xstate-elect/communicate';
import type { Readiness, SelfReport } from '../membership';
import { type Polled, reportsIn } from '../poll';

/** A list that is to follow `present`. */
export interface Proposal {
  readonly present: Roster;
  readonly members: readonly Member[];
  /** An earlier proposer may have had it decided, so it cannot be altered. */
  readonly inherited: Roster | null;
}

/** A change is refused, and these members of the proposed list are the reason. */
export class AbsentError extends RefusedError {
  readonly absent: readonly string[];
  constructor(message: string, absent: readonly string[]) {
    super(message);
    this.absent = absent;
  }
}

const named = (ids: readonly string[]): string => ids.map(quote).join(', ');

/** Why the present replicas cannot change their list, going by how they say they stand. */
export function obstacleIn(replicas: ReplicaList, polled: Polled): Error | undefined {
  const reports = reportsIn<SelfReport>(polled);
  const voters = reports.filter(({ founding }) => founding);
  const refusal = polled.answers.find(({ verdict }) => verdict === 'refused');
  if (voters.length < replicas.quorum) {
    return refusal
      ? new RefusedError(`replica ${quote(refusal.from)} refused: ${refusal.body}`)
      : new NoQuorumError(replicas.without(idsOf(voters)), polled.reasons);
  }
  const fixed = idsOf(reports.filter(({ followsList }) => !followsList));
  if (fixed.length > 0) {
    return new RefusedError(
      `the list cannot change: ${named(fixed)} must be upgraded, or its transport keeps a fixed list`,
    );
  }
  if (voters.filter(({ upgraded }) => upgraded).length >= replicas.quorum) return undefined;
  return new RefusedError(
    'the list cannot change until every replica has been seen to run this version or a later one',
  );
}

/** The members that have answered and could take their seats. */
export function presentIn({ inherited }: Proposal, polled: Polled): (Readiness & { id: string })[] {
  const mayInherit = ({ id, incarnation, holdsState }: Readiness & { id: string }): boolean =>
    holdsState || (inherited?.members.some((one) => one.id === id && one.incarnation === incarnation) ?? true);
  return reportsIn<Readiness>(polled).filter(mayInherit);
}

/** Why the proposed list must not be decided, however long its members are given to copy. */
export function absenceIn(proposal: Proposal, polled: Polled): AbsentError | undefined {
  const { present, members, inherited } = proposal;
  const next = new ReplicaList(idsOf(members));
  const absent = next.without(idsOf(presentIn(proposal, polled)));
  const newcomer = members.find(({ id }) => absent.includes(id) && !idsOf(present.members).includes(id));
  if (newcomer && !inherited) {
    const { id, address } = newcomer;
    const reason = polled.answers.find(({ from }) => from === id)?.body ?? polled.reasons?.get(id);
    const why = reason ?? 'it must be running, with this id and with join';
    return new AbsentError(`${quote(id)}${address && ` at ${quote(address)}`} cannot be added: ${why}`, [id]);
  }
  const live = next.ids.length - absent.length;
  if (live >= next.quorum) return undefined;
  const subject = inherited ? `an earlier change, to ${named(next.ids)}, must finish first, but it` : 'the change';
  const shortfall = `${live} of ${next.ids.length} replicas would be up, and ${next.quorum} are needed`;
  return new AbsentError(
    `${subject} would leave no live quorum: ${shortfall} (no answer from ${named(absent)})`,
    absent,
  );
}

/** The list to decide. A member that has answered is named as it is now, and at the address that it gives itself. */
export function rosterFor(proposal: Proposal, polled: Polled): Roster {
  const { present, members, inherited } = proposal;
  const reports = presentIn(proposal, polled);
  const seatOf = (member: Member): Member => {
    const report = reports.find(({ id }) => id === member.id);
    if (!report) return { ...present.members.find(({ id }) => id === member.id), ...member };
    return {
      id: member.id,
      address: (report.holdsState && report.address) || member.address,
      incarnation: report.incarnation,
    };
  };
  const { cluster, epoch, members: previous, isManaged, replaces } = present;
  return inherited ?? { cluster, epoch: epoch + 1, members: members.map(seatOf), previous, isManaged, replaces };
}

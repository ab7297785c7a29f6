import {
  type Caller,
  type Found,
  idsOf,
  oneLine,
  quorumOf,
  RefusedError,
  type Roster,
} from '@xstate-elect/communicate';
import type { Introduction } from '../membership';
import { type Polled, reportsIn } from '../poll';
import type { DiscoveryEffects } from './discovery';
import type { MembershipOwner } from './owner';

/** Whether they are lists of one cluster, or one was recovered from the other. */
const areKin = (a: Roster, b: Roster): boolean =>
  a.cluster === b.cluster || a.replaces.includes(b.cluster) || b.replaces.includes(a.cluster);

/** A voter of a cluster that is gone may be among the peers. So one with a quorum comes first, and then one's own. */
function clusterToStayWith(reports: readonly Introduction[], ours: Roster | undefined): Roster | undefined {
  const within = ({ cluster }: Roster): Introduction[] => reports.filter(({ roster }) => roster?.cluster === cluster);
  const hasQuorum = (roster: Roster): boolean =>
    within(roster).filter(({ isVoting }) => isVoting).length >= quorumOf(roster.members);
  const known = [ours, ...reports.map(({ roster }) => roster)].flatMap((roster) => roster ?? []);
  return known.find(hasQuorum) ?? (ours && within(ours).some(({ holdsState }) => holdsState) ? ours : undefined);
}

/** What a processor makes of the peers that it finds. */
export class Seeker implements DiscoveryEffects {
  readonly #owner: MembershipOwner;
  readonly #caller: Caller;
  #lastReason: string | undefined;

  constructor(owner: MembershipOwner) {
    this.#owner = owner;
    this.#caller = owner.caller;
  }

  get knowsList(): boolean {
    return this.#caller.replicas.ids.length > 0;
  }

  noteView({ peers, missing }: Found): void {
    const { seat } = this.#owner;
    if (seat) seat.pledges.view = missing.length === 0 ? idsOf(peers).sort() : undefined;
  }

  hear(found: Found, polled: Polled): void {
    const { lists } = this.#caller;
    const reports = reportsIn<Introduction>(polled);
    const chosen = clusterToStayWith(reports, lists.roster);
    for (const { id, roster } of reports) if (roster && (!chosen || areKin(roster, chosen))) lists.hear(id, roster);
    if (!lists.roster) this.#explain(found, polled);
    else if (chosen && !areKin(chosen, lists.roster) && this.#owner.seat?.cluster !== undefined) {
      this.#say([], 'it holds the state of another cluster than the one behind join: remove its data to join that');
    }
  }

  mayFound({ peers, missing }: Found, polled: Polled): boolean {
    const empty = reportsIn<Introduction>(polled).filter(({ wouldFound }) => wouldFound);
    const areAllEmpty = missing.length === 0 && empty.length === peers.length;
    const isStillEmpty = this.#owner.seat?.isEmpty ?? false;
    return (
      areAllEmpty && isStillEmpty && peers.length >= this.#owner.voters && idsOf(peers).sort()[0] === this.#caller.id
    );
  }

  /** Terms begin above the clock, so that tokens rise even after a cluster that has left no trace. */
  found({ peers }: Found, polled: Polled): void {
    const { lists } = this.#caller;
    const reports = reportsIn<Introduction>(polled).sort((a, b) => (a.id < b.id ? -1 : 1));
    lists.adopt({
      cluster: this.#caller.newId(),
      epoch: 1,
      members: reports
        .slice(0, this.#owner.voters)
        .map(({ id, address, incarnation }) => ({ id, address, incarnation })),
      previous: [],
      isManaged: true,
      replaces: [],
      origin: { floor: Math.max(0, Math.floor(polled.at.wall * 1000)), wait: 0 },
    });
    lists.tell(idsOf(peers));
  }

  settle(): void {
    this.#caller.lists.settle();
  }

  #explain({ peers, missing }: Found, { answers }: Polled): void {
    const { seat, voters, fail } = this.#owner;
    const problems = [
      ...missing,
      ...answers.flatMap(({ from, verdict, body }) =>
        verdict === 'refused' ? { address: from, reason: body as string, isRefusal: true } : [],
      ),
    ];
    const details = oneLine(problems.map(({ address, reason }) => `${address}: ${reason}`).join('; '));
    const refusals = problems.filter(({ isRefusal }) => isRefusal).length;
    if (!seat && refusals > 0 && refusals === peers.length + missing.length) {
      fail(new RefusedError(`all that join leads to refused (${details})`));
      return;
    }
    const count = `a new cluster needs ${voters} copies behind join, this one among them, and ${peers.length} were found`;
    const isTooFew = peers.length < voters || !idsOf(peers).includes(this.#caller.id);
    const hint = seat ? '' : '; this processor has no address, so it is a guest and founds none';
    const reason = (details || (seat && isTooFew ? count : 'no cluster has been founded yet')) + hint;
    this.#say(
      problems.map(({ address }) => address),
      reason,
    );
  }

  #say(peers: readonly string[], reason: string): void {
    if (reason !== this.#lastReason) this.#owner.report({ type: 'waiting', peers, reason });
    this.#lastReason = reason;
  }
}

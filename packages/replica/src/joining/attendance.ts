import { idsOf, LIMITS, type Member, type Roster } from '@xstate-elect/communicate';
import type { Candidate } from '../membership';

// Time is counted in rounds of about a second, and only those in which a quorum answered. So a voter that was frozen or
// cut off does not wake to find that everybody has been silent.

/** A voter that has been silent for this many is replaced. */
const ROUNDS_TO_REPLACE = 15;
/** One that has been silent for this many is neither steward nor given a seat. */
const ROUNDS_TO_DOUBT = 3;
/** A spare that could not be given a seat is passed over for this many. */
const ROUNDS_SHUNNED = 30;
/** A new voter has heard from every spare after this many. */
const ROUNDS_TO_SETTLE = 2;

interface Entry extends Candidate {
  readonly id: string;
  readonly heardIn: number;
  /** When it last said that it votes, or was first heard. */
  readonly votedIn: number;
}

/** Who has lately reported to this replica, and which list would follow from that. */
export class Attendance {
  /** Called when a report says something new. */
  onNews: () => void = () => undefined;
  /** In the order of their first reports. */
  readonly #entries = new Map<string, Entry>();
  readonly #shunnedUntil = new Map<string, number>();
  #round = 0;

  note(id: string, candidate: Candidate): void {
    const old = this.#entries.get(id);
    if (!old && this.#entries.size >= 2 * LIMITS.replicas) return;
    const votedIn = old && !candidate.isVoting ? old.votedIn : this.#round;
    this.#entries.set(id, { ...candidate, id, heardIn: this.#round, votedIn });
    if (old?.isLeaving !== candidate.isLeaving || old.isVoting !== candidate.isVoting) this.onNews();
  }

  /** A member that has never reported has been silent since it was first seen in a list. */
  countRound({ members }: Roster): void {
    for (const { id, address } of members) {
      if (!this.#entries.has(id)) this.note(id, { address, isLeaving: false, isVoting: false });
    }
    this.#round++;
    for (const [id, until] of this.#shunnedUntil) if (until < this.#round) this.#shunnedUntil.delete(id);
    for (const entry of this.#entries.values()) {
      if (!idsOf(members).includes(entry.id) && !this.#isHeard(entry, ROUNDS_TO_REPLACE))
        this.#entries.delete(entry.id);
    }
  }

  /** Nobody reports to a spare, so what it knew goes stale. */
  clear(): void {
    this.#entries.clear();
    this.#shunnedUntil.clear();
    this.#round = 0;
  }

  shun(ids: readonly string[]): void {
    for (const id of ids) this.#shunnedUntil.set(id, this.#round + ROUNDS_SHUNNED);
  }

  /** Those that could take a seat, the newest first: in a rolling deploy, the others are about to be stopped. */
  spares(voters: readonly string[]): Entry[] {
    const isSpare = (one: Entry): boolean => !voters.includes(one.id) && !one.isLeaving && this.#isHeard(one);
    return [...this.#entries.values()].filter(isSpare).reverse();
  }

  /**
   * The longest seated live voter that stays or, if all are leaving, the first of those. No change that it makes takes
   * that from it, not even while it merges, so copies that want different numbers of voters do not undo each other.
   */
  steward({ members }: Roster): string | undefined {
    const isLive = (id: string): boolean =>
      this.#round - (this.#entries.get(id)?.votedIn ?? this.#round) <= ROUNDS_TO_DOUBT;
    const live = idsOf(members).filter(isLive);
    return live.find((id) => !this.#entries.get(id)?.isLeaving) ?? live[0];
  }

  /** Whether any voter or spare may stay on. One that is silent gets as long as a voter does. */
  hasSuccessor({ members }: Roster): boolean {
    const mayStay = (entry: Entry): boolean => !entry.isLeaving && this.#isHeard(entry, ROUNDS_TO_REPLACE);
    return members.some(({ id }) => !this.#entries.has(id)) || [...this.#entries.values()].some(mayStay);
  }

  /** The list that it should be. It is empty if nobody is left to vote. */
  wanted({ members }: Roster, voters: number): Member[] {
    const staying = members.flatMap((member) => {
      const entry = this.#entries.get(member.id);
      if (!entry) return member;
      return entry.isLeaving || !this.#isHeard(entry, ROUNDS_TO_REPLACE) ? [] : entry;
    });
    const spares = this.spares(idsOf(members));
    const preferred = [...staying, ...spares.filter(({ id }) => !this.#shunnedUntil.has(id))];
    return (preferred.length > 0 ? preferred : spares).slice(0, voters).map(({ id, address }) => ({ id, address }));
  }

  /** The list to propose, if it differs from the present one. */
  plan(roster: Roster, voters: number): Member[] | undefined {
    const wanted = this.wanted(roster, voters);
    const isListed = (one: Member): boolean =>
      roster.members.some(({ id, address }) => id === one.id && address === one.address);
    if (wanted.length === 0 || (wanted.length === roster.members.length && wanted.every(isListed))) return undefined;
    const isHasty = wanted.length < roster.members.length && this.#round < ROUNDS_TO_SETTLE;
    return isHasty ? undefined : wanted;
  }

  #isHeard({ heardIn }: Entry, within = ROUNDS_TO_DOUBT): boolean {
    return this.#round - heardIn <= within;
  }
}

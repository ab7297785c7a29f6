import { asError, type Caller, clusterScope, idsOf } from '@xstate-elect/communicate';
import type { ActorRefFrom, AnyActorLogic, AnyActorRef } from 'xstate';
import type { ChangeInput } from '../changes/change';
import { AbsentError } from '../changes/proposal';
import type { Candidate, SelfReport } from '../membership';
import { type Polled, reportsIn } from '../poll';
import { discoveryMachine } from './discovery';
import type { MembershipOwner } from './owner';
import { type RollCallEffects, rollCallMachine } from './roll-call';
import { Seeker } from './seeker';
import { summarize } from './summary';

/** Platforms kill a process 30 s after they have asked it to stop. */
const LONGEST_HANDOVER = 25_000;
/** With no quorum for this many rounds, no seat can be handed over. */
const ROUNDS_TO_GIVE_UP = 2;
/** Or for this many, if the silent voters are still connected and so may only be busy. */
const ROUNDS_FOR_THE_BUSY = 15;

/** A processor's part in keeping the replica list: it finds the cluster, reports to it, and hands its seat over. */
export class Upkeep implements RollCallEffects {
  readonly #owner: MembershipOwner;
  readonly #caller: Caller;
  #discovery: ActorRefFrom<typeof discoveryMachine> | undefined;
  #rollCall: ActorRefFrom<typeof rollCallMachine> | undefined;
  /** The last summary that was reported, as JSON. */
  #reported: string | undefined;
  #lastRefusal: string | undefined;
  #hasSeenQuorum = false;
  #roundsWithoutQuorum = 0;
  /** The voters that have answered, and whose connections have not closed since. */
  #connected: readonly string[] = [];
  #leaving: { readonly timer: unknown; onFree(): void } | undefined;

  constructor(owner: MembershipOwner) {
    this.#owner = owner;
    this.#caller = owner.caller;
  }

  start(): void {
    const { seat, hasJoin } = this.#owner;
    if (!hasJoin) return;
    if (seat) {
      seat.pledges.onPledge = () => this.#discovery?.send({ type: 'pledged' });
      seat.attendance.onNews = () => this.#review();
    }
    this.#discovery = this.#spawn(discoveryMachine, 'discovery', new Seeker(this.#owner));
    this.#discovery.start();
  }

  noteList(): void {
    this.#hasSeenQuorum = false;
    this.#roundsWithoutQuorum = 0;
    this.#discovery?.send({ type: 'listChanged' });
    if (this.#rollCall) this.#rollCall.send({ type: 'callNow' });
    else {
      this.#rollCall = this.#spawn(rollCallMachine, 'rollCall', this);
      this.#rollCall.start();
    }
  }

  /** Its replica has taken a seat, has left one, or is about to stop. */
  noteSeat(): void {
    this.#rollCall?.send({ type: 'callNow' });
    this.#review();
  }

  noteDisconnected(peer: string): void {
    this.#connected = this.#connected.filter((id) => id !== peer);
  }

  noteQuorumLost(): void {
    this.#discovery?.send({ type: 'quorumLost' });
  }

  /** Offers its seat to others. `onFree` is called whenever `isHandingOver` may have ceased to hold. */
  leave(onFree: () => void): void {
    const { seat } = this.#owner;
    if (seat) seat.isLeaving = true;
    if (!this.#isManaged) return;
    const giveUp = (): void => {
      this.#leaving = undefined;
      onFree();
    };
    this.#leaving = { onFree, timer: this.#caller.clock.setTimeout(giveUp, LONGEST_HANDOVER) };
    this.noteSeat();
  }

  /** Whether it is stopping, and the cluster would gain by its waiting. A spare that comes late makes that so again. */
  get isHandingOver(): boolean {
    return this.#leaving !== undefined && !this.#mayStop();
  }

  close(): void {
    if (this.#leaving) this.#caller.clock.clearTimeout(this.#leaving.timer);
  }

  candidacy(): Candidate | undefined {
    const { seat, hasJoin } = this.#owner;
    if (!seat || !hasJoin) return undefined;
    return { address: seat.address, isLeaving: seat.isLeaving || seat.isHalted, isVoting: seat.isVoting };
  }

  note(polled: Polled, isRound: boolean): void {
    const { replicas, lists } = this.#caller;
    const { seat, report } = this.#owner;
    if (polled.isCutShort || !lists.roster) return;
    const reports = reportsIn<SelfReport>(polled);
    const summary = summarize(replicas, reports);
    this.#connected = replicas.ids.filter((id) => this.#connected.includes(id) || idsOf(reports).includes(id));
    if (reports.length >= replicas.quorum) this.#roundsWithoutQuorum = 0;
    else if (isRound) this.#roundsWithoutQuorum++;
    // A processor that has never been ready has no quorum to lose, but must look again all the same.
    if (isRound && reports.length < replicas.quorum) this.noteQuorumLost();
    if (summary.tolerates >= 0) {
      seat?.noteQuorum();
      if (isRound && seat?.isVoting) seat.attendance.countRound(lists.roster);
    }
    // Just after a change, a member that is still merging is not worth reporting as a failure.
    const isSettled = isRound || reports.filter(({ founding }) => founding).length === replicas.ids.length;
    if (isSettled) this.#hasSeenQuorum = summary.tolerates >= 0;
    if (isSettled && JSON.stringify(summary) !== this.#reported) {
      this.#reported = JSON.stringify(summary);
      report({ type: 'replicas.changed', ...summary });
    }
    this.#review();
  }

  /** A voter keeps asking, since that is how a wiped peer whose own list is out of date learns this one. */
  isContent(): boolean {
    return this.#hasSeenQuorum && !this.candidacy() && !this.#owner.seat?.isVoting;
  }

  plan(): ChangeInput | undefined {
    const { id, replicas, lists } = this.#caller;
    const { seat, voters } = this.#owner;
    const present = lists.roster;
    if (!present || !this.#isManaged || !seat?.isVoting || seat.attendance.steward(present) !== id) return undefined;
    const members = seat.attendance.plan(present, voters);
    return members && { scope: clusterScope(this.#caller), replicas, present, members };
  }

  noteRefusal(error: unknown): void {
    if (error instanceof AbsentError) this.#owner.seat?.attendance.shun(error.absent);
    const reason = asError(error).message;
    if (reason !== this.#lastRefusal) this.#owner.report({ type: 'change.refused', reason });
    this.#lastRefusal = reason;
  }

  get #isManaged(): boolean {
    return this.#owner.hasJoin && this.#owner.seat !== undefined && this.#caller.lists.roster?.isManaged === true;
  }

  #review(): void {
    if (this.#leaving && this.#mayStop()) this.#leaving.onFree();
    else if (this.#isManaged) this.#rollCall?.send({ type: 'review' });
  }

  #mayStop(): boolean {
    const { seat } = this.#owner;
    const { roster } = this.#caller.lists;
    // A sealed replica may never have heard from the new members, and may hold the only state.
    const mayReturn = seat?.isSealed || this.#connected.length >= this.#caller.replicas.quorum;
    const patience = mayReturn ? ROUNDS_FOR_THE_BUSY : ROUNDS_TO_GIVE_UP;
    if (!seat?.isNeeded || !roster || this.#roundsWithoutQuorum >= patience) return true;
    return seat.isVoting && !seat.attendance.hasSuccessor(roster);
  }

  #spawn(logic: AnyActorLogic, id: string, effects: object): AnyActorRef {
    const chart = this.#owner.spawn(logic, id, { scope: clusterScope(this.#caller), effects });
    chart.subscribe({ error: (error) => this.#owner.fail(error as Error) });
    return chart;
  }
}

import { type Caller, idsOf } from '@xstate-elect/communicate';
import {
  type ChangesPage,
  type ClusterRequest,
  type Introduction,
  type Readiness,
  type SelfReport,
  VERSION,
} from './membership';
import type { ReplicaOwner } from './owner';
import { Recoveries } from './recovery';
import type { Seat } from './seat';
import type { Outcome } from './serve';
import type { Store } from './store';

const MOST_SPARES_SHOWN = 100;

/** The page of a replica that counts as sealed, but has no votes. */
const NOTHING: ChangesPage = {
  entries: [],
  cursor: { log: '', after: null, place: 0 },
  more: false,
  isSealed: true,
  floor: 0,
  lives: [],
};

const vote = (body: unknown): Outcome | undefined => (body === undefined ? undefined : { verdict: 'ok', body });

/** What a replica answers when it is asked about itself, or for its state. Undefined is no reply. */
export class ClusterAnswers {
  readonly #owner: ReplicaOwner;
  readonly #caller: Caller;
  readonly #store: Store;
  readonly #seat: Seat;
  readonly #recoveries: Recoveries;

  constructor(owner: ReplicaOwner, store: Store, seat: Seat) {
    this.#owner = owner;
    this.#caller = owner.caller;
    this.#store = store;
    this.#seat = seat;
    this.#recoveries = new Recoveries(owner.caller, store);
  }

  answer(from: string, call: string | undefined, body: ClusterRequest): Outcome | undefined {
    const seat = this.#seat;
    if (seat.isHalted) return undefined;
    switch (body.op) {
      case 'meet':
        if (body.candidate) seat.attendance.note(from, body.candidate);
        return vote(this.#meet(from, body.confirming));
      case 'introduce':
        return vote(this.#introduce(from, body.view));
      case 'prepare':
        return this.#prepare();
      case 'pull': {
        const { isVoting, isSealed } = seat;
        if (!isVoting && !body.isAhead && seat.hasAbstained) return vote(NOTHING);
        return isVoting || (isSealed && !body.isAhead)
          ? vote(seat.handover.serve(from, call, body, isSealed))
          : undefined;
      }
      case 'ping':
        return seat.isVoting ? vote(null) : undefined;
      default:
        return seat.isVoting ? vote(this.#recoveries.serve(from, call, body)) : undefined;
    }
  }

  get #identity(): Omit<Readiness, 'isReady'> {
    const { record, holdsState } = this.#store;
    return { incarnation: record.incarnation, address: this.#seat.address, holdsState };
  }

  #meet(from: string, isFounder: boolean): SelfReport | undefined {
    const seat = this.#seat;
    const { id, replicas } = this.#caller;
    const { record, registers } = this.#store;
    const isEmpty = seat.is('empty');
    // One that is saving a founding must not pass for empty.
    if (seat.role === 'wiped' && !isEmpty) return undefined;
    const spares = idsOf(seat.attendance.spares(replicas.ids)).slice(0, MOST_SPARES_SHOWN);
    const report: SelfReport = {
      incarnation: record.incarnation,
      founding: seat.isVoting ? record.founding : null,
      reserved: record.reserved,
      bootstrap: seat.bootstrap && (seat.pledgedTo ?? from) === from,
      confirming: seat.chart?.getSnapshot().value === 'confirming',
      keys: registers.size,
      totals: registers.totals,
      version: VERSION,
      upgraded: registers.floor !== undefined,
      followsList: this.#owner.followsList,
      ...(seat.isLeaving && { isLeaving: true }),
      ...(spares.length > 0 && { spares }),
    };
    if (isEmpty && from !== id && replicas.has(from)) {
      if (isFounder) seat.pledgedTo ??= from;
      seat.chart?.send(isFounder ? { type: 'pledged' } : { type: 'greeted', from });
    }
    return seat.role === 'voter' && !report.founding && replicas.epoch === 0 ? undefined : report;
  }

  #introduce(from: string, view: readonly string[] | undefined): Introduction {
    const { isEmpty, isVoting, isLeaving, pledges } = this.#seat;
    const { lists, clock } = this.#caller;
    const isFree = isEmpty && !isLeaving && this.#owner.hasJoin;
    return {
      ...this.#identity,
      roster: isEmpty ? null : (lists.roster ?? null),
      isVoting,
      epoch: this.#store.record.epoch ?? 0,
      wouldFound: isFree && (!view || pledges.give(from, view, clock.now())),
      longestLease: this.#store.registers.longestLease,
    };
  }

  #prepare(): Outcome | undefined {
    const { role, isVoting, isLeaving, handover } = this.#seat;
    if (role === 'spare' && isLeaving) return { verdict: 'refused', body: 'it is stopping' };
    const isFree = role === 'spare' && this.#seat.chart?.getSnapshot().value === 'spare';
    if (!isVoting && !isFree) return undefined;
    const progress = handover.prepare();
    if (progress !== 'stalled') return vote({ ...this.#identity, isReady: progress === 'ready' });
    return { verdict: 'refused', body: 'its copy has stopped: it reaches too few replicas, or its disk hangs' };
  }
}

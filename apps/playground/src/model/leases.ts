import { nameOf } from '@xstate-elect/leadership/context';
import { type Job, jobOf } from '@xstate-elect/leadership/jobs/job';
import type { HistoryEvent, Run } from '@xstate-elect/simulator';
import type { AnyActorRef } from 'xstate';
import { snapshotOf } from './actors';

export interface Lease {
  readonly id: string;
  readonly token: number;
  readonly name: number | undefined;
  /** The length of lease that its holder asked for. Callers of one key need not agree on it. */
  readonly length: number;
  readonly from: number;
  /** The last moment at which it may act. For a current holder, that is in the future. */
  readonly until: number;
  /** Its holder has crashed, or has been told to stop. */
  readonly isGivenUp: boolean;
}

type MutableLease = { -readonly [Field in keyof Lease]: Lease[Field] };

/** A leadership with which a host stands for a singleton or a shard. No history tells of it. */
interface Seat {
  readonly host: string;
  readonly actor: AnyActorRef;
  term?: { readonly job: Job; readonly lease: MutableLease };
}

function extend(lease: MutableLease, job: Job | undefined, { world }: Run): void {
  const left = job?.remaining() ?? 0;
  lease.until = left > 0 ? world.now + left / world.host(lease.id).clock.rate : Math.min(lease.until, world.now);
}

/** The history records a lease's end only once its holder notices, which a paused one cannot, so we read its clock. */
export class Leases {
  readonly #all: MutableLease[] = [];
  readonly #open = new Map<string, MutableLease>();
  /** By caller. */
  readonly #lengths = new Map<string, number>();
  readonly #seats = new Set<Seat>();
  #read = 0;

  addSeat(host: string, actor: AnyActorRef): void {
    this.#seats.add({ host, actor });
  }

  update(run: Run): void {
    for (const event of run.history.slice(this.#read)) this.#note(event, run);
    this.#read = run.history.length;
    for (const lease of this.#open.values()) {
      const actor = run.actorOf(lease.id);
      extend(lease, actor && jobOf(actor), run);
    }
    for (const seat of this.#seats) this.#readSeat(seat, run);
  }

  list(): Lease[] {
    return this.#all.map((lease) => ({ ...lease }));
  }

  #readSeat(seat: Seat, run: Run): void {
    const { now } = run.world;
    const { status, context } = snapshotOf(seat.actor);
    const job = status === 'active' ? jobOf(seat.actor) : undefined;
    if (seat.term && seat.term.job !== job) {
      seat.term.lease.isGivenUp = true;
      // Only a crash stops a seat, and then its lease must run out.
      if (status !== 'stopped') extend(seat.term.lease, undefined, run);
      seat.term = undefined;
    }
    if (job && !seat.term && context.token !== null) {
      const { name } = nameOf(context);
      const { token, lease: length } = context;
      seat.term = { job, lease: { id: seat.host, token, name, length, from: now, until: now, isGivenUp: false } };
      this.#all.push(seat.term.lease);
    }
    if (seat.term) extend(seat.term.lease, job, run);
    if (status !== 'active') this.#seats.delete(seat);
  }

  #note(event: HistoryEvent, run: Run): void {
    if (event.type === 'call' && 'lease' in event) this.#lengths.set(event.caller, event.lease);
    else if (event.type === 'acquired') {
      const { token, name, at, caller } = event;
      const length = this.#lengths.get(caller) as number;
      const lease = { id: run.processorOf(caller), token, name, length, from: at, until: at, isGivenUp: false };
      this.#all.push(lease);
      this.#open.set(caller, lease);
    } else if (event.type === 'lost' || event.type === 'ended') {
      const lease = this.#open.get(event.caller);
      if (!lease) return;
      lease.isGivenUp = true;
      if (event.type === 'lost') return;
      lease.until = event.at;
      this.#open.delete(event.caller);
    }
  }
}

export const isInForce = ({ until, isGivenUp }: Lease, now: number): boolean => !isGivenUp && until > now;

import { jobOf } from '@xstate-elect/leadership/jobs/job';
import type { HistoryEvent, Run } from '@xstate-elect/simulator';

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

/** The history records a lease's end only once its holder notices, which a paused one cannot, so we read its clock. */
export class Leases {
  readonly #all: MutableLease[] = [];
  readonly #open = new Map<string, MutableLease>();
  /** By caller. */
  readonly #lengths = new Map<string, number>();
  #read = 0;

  update(run: Run): void {
    for (const event of run.history.slice(this.#read)) this.#note(event, run);
    this.#read = run.history.length;
    for (const lease of this.#open.values()) {
      const { clock } = run.world.host(lease.id);
      const actor = run.actorOf(lease.id);
      const left = (actor && jobOf(actor)?.remaining()) ?? 0;
      const { now } = run.world;
      lease.until = left > 0 ? now + left / clock.rate : Math.min(lease.until, now);
    }
  }

  list(): Lease[] {
    return this.#all.map((lease) => ({ ...lease }));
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

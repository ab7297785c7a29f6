import type { EventOf, HistoryEvent } from '../history';
import { type Call, checkRange, type Report } from './calls';

/** A fault from just before the calm may still cost a leader its lease, for up to this many leases. */
export const LEASES_TO_RECOVER = 2;

/** Checks the leadership of one key, or the leased names of one pool, event by event. */
export class LeaseChecker {
  readonly #report: Report;
  readonly #key: string;
  readonly #lastTaken = new Map<number | undefined, EventOf<'acquired'>>();
  /** Who can act, under which acquisition. */
  readonly #holding = new Map<string, EventOf<'acquired'>>();
  /** Those of them who have not been told to stop. */
  readonly #leading = new Set<string>();
  readonly #haveLed = new Set<string>();
  readonly #candidates = new Set<string>();
  /** The index of each caller's last `ended` event. Until then it can act, even if it has crashed. */
  readonly #lastEnded: ReadonlyMap<string, number>;
  #capacity = 1;
  #lease = 0;
  #wasFilled = false;

  constructor(key: string, lastEnded: ReadonlyMap<string, number>, report: Report) {
    this.#key = key;
    this.#lastEnded = lastEnded;
    this.#report = report;
  }

  /** `healthySince`: from when this caller is known to have met no fault. */
  follow(event: HistoryEvent, index: number, call: Call, healthySince: number): void {
    const { caller } = call.start;
    if (event.type === 'call') {
      this.#candidates.add(caller);
      this.#capacity = 'size' in event ? event.size : 1;
      this.#lease = Math.max(this.#lease, 'lease' in event ? event.lease : 0);
    } else if (event.type === 'acquired') this.#acquire(event, call);
    else if (event.type === 'lost') {
      this.#leading.delete(caller);
      if (event.reason === 'expired' && event.at > healthySince + LEASES_TO_RECOVER * this.#lease) {
        const healthy = Math.round(event.at - healthySince);
        this.#report('leader-stays', event.at, `${caller} was unseated after ${healthy} ms without a fault`);
      }
    } else if (event.type !== 'calm') {
      this.#leading.delete(caller);
      if (event.type !== 'ended') this.#candidates.delete(caller);
      // A section that has had its turn shows nothing of whether those behind it will.
      if (event.type !== 'ended' && 'once' in call.start) this.#wasFilled = false;
      if (event.type === 'ended' || (this.#lastEnded.get(caller) ?? 0) < index) this.#holding.delete(caller);
    }
  }

  beginCalm(): void {
    this.#wasFilled = false;
  }

  judgeCalm(at: number, length: number): void {
    if (this.#wasFilled || this.#isFull()) return;
    const found = `${this.#leading.size} of ${this.#candidates.size} callers held ${JSON.stringify(this.#key)}`;
    this.#report('someone-leads', at, `${found}, ${Math.round(length)} ms after the faults had stopped`);
  }

  #isFull(): boolean {
    return this.#leading.size >= Math.min(this.#capacity, this.#candidates.size);
  }

  #acquire(event: EventOf<'acquired'>, call: Call): void {
    const { caller, token, name, at } = event;
    const taking = `${caller} took ${name === undefined ? 'the lead' : `the name ${name}`} with token ${token}`;
    checkRange(call, name, at, this.#report);
    for (const held of this.#holding.values()) {
      if (held.name !== name && held.caller !== caller) continue;
      this.#report('one-holder', at, `${taking} while ${held.caller} could still act with token ${held.token}`);
    }
    const last = this.#lastTaken.get(name);
    if (last && !(token > last.token)) {
      this.#report('tokens-rise', at, `${taking} after ${last.caller} had ${last.token}`);
    }
    if (last?.rest && at < last.at + last.rest) {
      this.#report('key-rests', at, `${taking} before the rest that ${last.caller} had asked for was over`);
    }
    if ('once' in call.start && this.#haveLed.has(caller)) this.#report('runs-once', at, `${taking}, a second time`);
    this.#haveLed.add(caller);
    this.#lastTaken.set(name, event);
    this.#holding.set(caller, event);
    this.#leading.add(caller);
    this.#wasFilled ||= this.#isFull();
  }
}

import type { Item, Refusal } from '../letters';
import { ACTOR_LIMITS } from '../limits';
import type { SenderReceipt, StoredReceipts } from './record';

/** A receipt outlives its deadline by this much, so that a sender's clock may be this far behind. */
const CLOCK_ALLOWANCE = 60_000;
const ASK_MEMORY = 600_000;
/** What JSON adds to an ask's id. */
const ASK_OVERHEAD = 20;

const TOO_LATE: Refusal = {
  reason: "its deadline has long passed, or the sender's clock is more than a minute behind",
  isUnsure: true,
};

/** What an actor remembers so as to apply each event once. It is stored in one checkpoint with the actor's state. */
export class Receipts {
  horizon: number;
  readonly #senders: Map<string, SenderReceipt>;
  /** The oldest first. */
  readonly #asks: Map<string, number>;
  /** About that of its JSON. */
  #length: number;

  constructor(stored: StoredReceipts) {
    this.horizon = stored.horizon;
    this.#senders = new Map(stored.senders.map((receipt) => [receipt.sender, receipt]));
    this.#asks = new Map(stored.asks);
    this.#length = JSON.stringify(stored).length;
  }

  /** When the last of them may be dropped. */
  get keptUntil(): number {
    let until = 0;
    for (const { deadline } of this.#senders.values()) until = Math.max(until, deadline + CLOCK_ALLOWANCE);
    for (const expiry of this.#asks.values()) until = Math.max(until, expiry);
    return until;
  }

  hasRoomFor(sender: string): boolean {
    return this.#senders.has(sender) || this.#length < ACTOR_LIMITS.receiptsLength;
  }

  /** Ids leave some room for senders, so that events without one are still taken. */
  hasRoomForId({ askId }: Item): boolean {
    return askId === undefined || this.#length < 0.9 * ACTOR_LIMITS.receiptsLength;
  }

  /** How the item turned out, if it has been seen before. A parcel leaves nothing out, so none was skipped. */
  recall(sender: string, { serial }: Item): { readonly refusal?: Refusal } | undefined {
    const receipt = this.#senders.get(sender);
    if (!receipt || serial > receipt.serial) return undefined;
    return { refusal: receipt.refused.find(([refused]) => refused === serial)?.[1] };
  }

  /** An item that has no receipt may be one whose receipt was dropped. */
  refusalOf({ deadline }: Item): Refusal | undefined {
    return deadline <= this.horizon ? TOO_LATE : undefined;
  }

  wasAsked({ askId }: Item): boolean {
    return askId !== undefined && this.#asks.has(askId);
  }

  /** `first` is the serial of the first item that the sender still waits for. */
  note(
    sender: string,
    { serial, deadline, askId }: Item,
    refusal: Refusal | undefined,
    first: number,
    wall: number,
  ): void {
    const old = this.#senders.get(sender);
    const refused = old?.refused.filter(([earlier]) => earlier >= first) ?? [];
    if (refusal) refused.push([serial, refusal]);
    const receipt = { sender, serial, deadline: Math.max(deadline, old?.deadline ?? 0), refused };
    this.#senders.set(sender, receipt);
    if (!old) this.#length += JSON.stringify(receipt).length;
    if (refusal || askId === undefined || this.#asks.has(askId)) return;
    this.#asks.set(askId, Math.ceil(wall) + ASK_MEMORY);
    this.#length += askId.length + ASK_OVERHEAD;
  }

  /** Drops what nobody will ask about again. Only deadlines that have passed on this clock can raise the horizon. */
  expire(wall: number): void {
    for (const receipt of this.#senders.values()) {
      if (receipt.deadline + CLOCK_ALLOWANCE > wall) continue;
      this.horizon = Math.max(this.horizon, receipt.deadline);
      this.#senders.delete(receipt.sender);
      this.#length -= JSON.stringify(receipt).length;
    }
    for (const [id, expiry] of this.#asks) {
      if (expiry > wall) break;
      this.#asks.delete(id);
      this.#length -= id.length + ASK_OVERHEAD;
    }
  }

  encode(): string {
    const stored: StoredReceipts = {
      horizon: this.horizon,
      senders: [...this.#senders.values()],
      asks: [...this.#asks],
    };
    const text = JSON.stringify(stored);
    this.#length = text.length;
    return text;
  }
}

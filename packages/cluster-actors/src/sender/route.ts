import { refTo } from '@xstate-elect/communicate';
import type { Leader } from '@xstate-elect/leadership';
import type { Runtime } from '@xstate-elect/processor';
import { stopActor } from '@xstate-elect/xstate-adapter';
import type { ActorRefFrom, EventFrom } from 'xstate';
import { type Item, LETTER_LENGTH, MOST_ITEMS } from '../letters';
import { type RouteEffects, routeMachine } from './route-machine';

/** One sender's unanswered items for one shard. */
export class Route implements RouteEffects {
  readonly #runtime: Runtime;
  readonly #chart: ActorRefFrom<typeof routeMachine>;
  readonly #send: (to: string, items: Item[], isResent: boolean) => void;
  /** In order of serial. */
  readonly #items = new Set<Item>();
  /** Those of the last parcel. */
  #sent = new Set<Item>();
  #host: Leader | undefined;

  constructor(runtime: Runtime, send: (to: string, items: Item[], isResent: boolean) => void) {
    this.#runtime = runtime;
    this.#send = send;
    this.#chart = runtime.spawn(routeMachine, 'route', { ...refTo(runtime), effects: this });
    this.#chart.start();
  }

  get hasHost(): boolean {
    return this.#host !== undefined;
  }

  get roundTrip(): number {
    return this.#runtime.calls.roundTrip;
  }

  get hasItems(): boolean {
    return this.#items.size > 0;
  }

  setHost(host: Leader | undefined): boolean {
    if (host?.token === this.#host?.token) return false;
    this.#host = host;
    if (this.hasItems) this.#tell({ type: 'hostChanged' });
    return true;
  }

  add(item: Item): this {
    this.#items.add(item);
    return this;
  }

  /** What has been added goes at once, or behind the parcel that is under way. */
  send(): void {
    if (this.#sent.size === 0) this.#tell({ type: 'posted' });
  }

  /** It has an answer, or nobody waits for one any more. */
  remove(item: Item): void {
    if (!this.#items.delete(item)) return;
    const wasLast = this.#sent.delete(item) && this.#sent.size === 0;
    if (wasLast || !this.hasItems) this.#tell({ type: 'answered' });
  }

  sendParcel(isResent: boolean): void {
    const items: Item[] = [];
    let length = 0;
    for (const item of this.#items) {
      length += item.event?.length ?? 0;
      if (items.push(item) === MOST_ITEMS || length > LETTER_LENGTH) break;
    }
    this.#sent = new Set(items);
    if (this.#host && items.length > 0) this.#send(this.#host.id, items, isResent);
  }

  stop(): void {
    stopActor(this.#chart);
  }

  #tell(event: EventFrom<typeof routeMachine>): void {
    if (this.#chart.getSnapshot().status === 'active') this.#chart.send(event);
  }
}

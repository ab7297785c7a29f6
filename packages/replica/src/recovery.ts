import type { Caller } from '@xstate-elect/communicate';
import type { ClusterRequest, Page } from './membership';
import type { Store } from './store';

/** A page is not sent twice for one call until a link of 128 kbit/s would have carried it. */
const LEAST_BYTES_A_MS = 16;

/** What a voting replica does for peers that have lost their state. */
export class Recoveries {
  readonly #caller: Caller;
  readonly #store: Store;
  /** The call that each peer was last sent a page for, and until when that page may still be on its way. */
  readonly #lastPages = new Map<string, { readonly call: string | undefined; readonly until: number }>();

  constructor(caller: Caller, store: Store) {
    this.#caller = caller;
    this.#store = store;
  }

  /** Reserves the peer's next life, or records that life and gives a page. Undefined if no reply is due. */
  serve(
    from: string,
    call: string | undefined,
    body: Extract<ClusterRequest, { life: number }>,
  ): Page | null | undefined {
    const { replicas, clock } = this.#caller;
    const store = this.#store;
    if (!replicas.has(from) || body.cluster !== store.record.founding?.cluster) return undefined;
    const raise = (which: 'lives' | 'reserved'): boolean => {
      const isHigher = body.life > replicas.lifeOf(from, store.record[which]);
      if (isHigher) store.remember({ [which]: replicas.withLife(from, body.life, store.record[which]) });
      return isHigher;
    };
    raise('reserved');
    if (body.op === 'reserve') return null;
    const now = clock.now();
    const last = this.#lastPages.get(from);
    if (last && last.call === call && now < last.until) return undefined;
    const { length, ...page } = store.registers.page(body.after, raise('lives'), now);
    this.#lastPages.set(from, { call, until: now + length / LEAST_BYTES_A_MS });
    return { ...page, lives: store.record.lives, reserved: store.record.reserved };
  }
}

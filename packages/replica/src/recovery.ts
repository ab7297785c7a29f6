import type { Caller } from '@xstate-elect/communicate';
import type { ClusterRequest, Page } from './membership';
import { PagePacing } from './page-pacing';
import type { Store } from './store';

/** What a voting replica does for peers that have lost their state. */
export class Recoveries {
  readonly #caller: Caller;
  readonly #store: Store;
  readonly #pacing = new PagePacing();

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
    if (this.#pacing.isOnItsWay(from, call, now)) return undefined;
    const { length, ...page } = store.registers.page(body.after, raise('lives'), now);
    this.#pacing.noteSent(from, call, length, now);
    return { ...page, lives: store.record.lives, reserved: store.record.reserved };
  }
}

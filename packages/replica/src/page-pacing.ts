/** A page is not sent twice for one call until a link of 128 kbit/s would have carried it. */
const LEAST_BYTES_A_MS = 16;

/** Keeps a peer that asks again for a page from filling a slow link with copies of it. */
export class PagePacing {
  /** The call that each peer was last sent a page for, and until when that page may still be on its way. */
  readonly #last = new Map<string, { readonly call: string | undefined; readonly until: number }>();

  isOnItsWay(peer: string, call: string | undefined, now: number): boolean {
    const last = this.#last.get(peer);
    return last !== undefined && last.call === call && now < last.until;
  }

  noteSent(peer: string, call: string | undefined, length: number, now: number): void {
    for (const [other, { until }] of this.#last) if (until <= now) this.#last.delete(other);
    this.#last.set(peer, { call, until: now + length / LEAST_BYTES_A_MS });
  }
}

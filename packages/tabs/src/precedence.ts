import type { Request } from '@xstate-elect/communicate';
import type { LeaseNews, LeaseRequest } from '@xstate-elect/leadership/registers/messages';
import type { Runtime } from '@xstate-elect/processor';
import type { Gossip } from './gossip';
import { isHidden, isVisible } from './page';

/** How long a hidden tab leaves a vacant key to the visible tab that wanted it, which may have gone since. */
const HEAD_START = 500;

/** `preferVisible`: a visible waiter says which key it wants, and hidden tabs make way. */
export class Precedence {
  /** For each wanted key: when this tab first held back a claim. */
  readonly #wanted = new Map<string, number | undefined>();
  readonly #runtime: Runtime;
  readonly #prefers: boolean;
  readonly #post: (gossip: Gossip) => void;

  constructor(runtime: Runtime, prefers: boolean, post: (gossip: Gossip) => void) {
    this.#runtime = runtime;
    this.#prefers = prefers;
    this.#post = post;
  }

  /** Sees each request before it is served. False if it must wait for its next resend. */
  admits({ space, key, body }: Request): boolean {
    if (space !== 'lease') return true;
    const request = body as LeaseRequest;
    if (request.op === 'peek' && request.waiting && this.#wants()) this.#post({ type: 'wanted', key });
    if (request.op !== 'elect' || !this.#wanted.has(key) || !isHidden()) return true;
    const now = this.#runtime.clock.now();
    const since = this.#wanted.get(key) ?? now;
    this.#wanted.set(key, since);
    return now >= since + HEAD_START && this.#wanted.delete(key);
  }

  hear(gossip: Gossip): void {
    if (gossip.type === 'wanted') {
      this.#wanted.set(gossip.key, undefined);
      if (isHidden()) this.#runtime.notify({ type: 'processor.yield', key: gossip.key });
    }
    // A waiter that is still visible will say so again.
    if (gossip.type === 'toggled') this.#wanted.clear();
    const news = gossip.type === 'news' ? (gossip.body as Partial<LeaseNews> | undefined) : undefined;
    if (news?.type === 'led') this.#wanted.delete(news.key ?? '');
    if ((gossip.type === 'toggled' || news?.type === 'led') && this.#wants()) {
      this.#runtime.notify({ type: 'processor.recheck' });
    }
  }

  #wants(): boolean {
    return this.#prefers && isVisible();
  }
}

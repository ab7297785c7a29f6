import type { Clock } from '@xstate-elect/communicate';
import type { Row, StoredGrant } from './database';

export interface SeenGrant extends Pick<Row, 'space' | 'key'> {
  readonly promise: StoredGrant;
  readonly since: number;
  timer?: unknown;
}

/** A renewal is due within two fifths of a lease, so only a leader that is late gets a ping. */
const FIRST_PING = 0.42;
const NEXT_PING = 0.12;

/**
 * When this tab first saw each grant's latest beat. Tabs share no clock, so each counts a lease from then on its
 * own. That is after the leader asked for the beat, so the leader's count always ends first.
 */
export class GrantTimers {
  readonly #all = new Map<string, SeenGrant>();
  readonly #clock: Clock;
  readonly #onLate: (lock: string) => void;

  constructor(clock: Clock, onLate: (lock: string) => void) {
    this.#clock = clock;
    this.#onLate = onLate;
  }

  /** Returns the time from which the grant counts. */
  note({ space, key, promise }: Omit<Row, 'state'>): number {
    const name = `${space}:${key}`;
    const known = this.#all.get(name);
    if (known && known.promise.beat === promise?.beat) return known.since;
    const since = this.#clock.now();
    this.#clock.clearTimeout(known?.timer);
    this.#all.delete(name);
    if (promise) {
      const seen = { space, key, promise, since };
      this.#all.set(name, seen);
      this.#pingAfter(seen, FIRST_PING);
    }
    return since;
  }

  termOf({ space, key }: Pick<Row, 'space' | 'key'>): number {
    return this.#all.get(`${space}:${key}`)?.promise.term ?? 0;
  }

  /** Forgets the grants whose lock passes the test, and returns them. */
  forget(test: (lock: string) => boolean): SeenGrant[] {
    const found = [...this.#all.values()].filter(({ promise }) => test(promise.lock));
    for (const seen of found) this.note({ ...seen, promise: null });
    return found;
  }

  #pingAfter(seen: SeenGrant, share: number): void {
    const { promise, since } = seen;
    seen.timer = this.#clock.setTimeout(() => {
      if (this.#clock.now() > since + promise.lease) return;
      this.#pingAfter(seen, NEXT_PING);
      this.#onLate(promise.lock);
    }, share * promise.lease);
  }
}

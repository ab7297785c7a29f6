import { clusterScope, communicateMachine, ElectError, extend, quote } from '@xstate-elect/communicate';
import type { Runtime } from '@xstate-elect/processor';
import { stopActor } from '@xstate-elect/xstate-adapter';
import type { AnyActorRef } from 'xstate';
import type { Leader } from '../leader';

/** The key was still held when the call had waited for as long as it may. */
export class LockBusyError extends ElectError {
  /** @internal */
  static override readonly errorName = 'LockBusyError';
  /** Null if none is known, as when the key only rests after a section with `atLeast`. */
  readonly holder: Leader | null;
  constructor(message: string, holder: Leader | null) {
    super(message);
    this.holder = holder;
  }
}

/** What the first call in a key's line knows of the key. */
export interface Sighting {
  readonly leader: Leader | null;
  readonly isResting?: boolean;
}

/** A call whose `wait` is over. */
export interface Overdue {
  readonly key: string;
  readonly madeAt: number;
  readonly lease: number;
  giveUp(error: unknown): void;
}

/** Most calls have their verdict by then, so nobody need ask whether there is a quorum. */
const PAUSE = 250;
const PING_TIMEOUT = 750;
/** Even a call that does not wait gives its processor this long to connect. */
const LEAST_PATIENCE = 2500;
/** With a quorum there and no verdict after a lease and this long, the key is held by someone who cannot be named. */
const MOST_PATIENCE = 5000;

/**
 * Ends the calls of one processor whose `wait` is over, but only on evidence: that the key is held, or that no quorum
 * answers. A claim alone is none, or two callers that try once could each make way for the other.
 */
export class Patience {
  readonly #runtime: Runtime;
  readonly #sightingOf: (key: string) => Sighting | undefined;
  /** By key, each with the time since which a claim has been under way for it. */
  readonly #overdue = new Map<string, Map<Overdue, number>>();
  #timer: unknown;
  #ping: AnyActorRef | undefined;

  /** `sightingOf` is undefined while the first call of that key's line has not begun. */
  constructor(runtime: Runtime, sightingOf: (key: string) => Sighting | undefined) {
    this.#runtime = runtime;
    this.#sightingOf = sightingOf;
  }

  add(call: Overdue): void {
    if (this.#overdue.size === 0) this.#pingSoon();
    const calls = this.#overdue.get(call.key) ?? new Map<Overdue, number>();
    this.#overdue.set(call.key, calls.set(call, this.#runtime.clock.now()));
    this.review(call.key);
  }

  remove(call: Overdue): void {
    const calls = this.#overdue.get(call.key);
    if (!calls?.delete(call) || calls.size > 0) return;
    this.#overdue.delete(call.key);
    if (this.#overdue.size > 0) return;
    this.#runtime.clock.clearTimeout(this.#timer);
    const ping = this.#ping;
    this.#ping = undefined;
    if (ping) stopActor(ping);
  }

  /** More may be known of the key. */
  review(key: string): void {
    const calls = this.#overdue.get(key);
    const sighting = calls && this.#sightingOf(key);
    if (!calls || !(sighting?.leader || sighting?.isResting)) return;
    const { leader } = sighting;
    const who = leader?.id === this.#runtime.id ? 'this very processor' : quote(leader?.id ?? '');
    const message = `the key ${quote(key)} ${leader ? `is held by ${who}` : 'rests until the atLeast of its last holder has passed'}`;
    for (const call of [...calls.keys()]) this.#end(call, new LockBusyError(message, leader));
  }

  #end(call: Overdue, error: unknown): void {
    if (!this.#overdue.get(call.key)?.has(call)) return;
    this.remove(call);
    call.giveUp(error);
  }

  #pingSoon(): void {
    const runtime = this.#runtime;
    this.#timer = runtime.clock.setTimeout(() => {
      if (runtime.ended) return;
      const timeout = Math.max(PING_TIMEOUT, 3 * runtime.calls.roundTrip);
      const scope = extend(clusterScope(runtime), { timeout });
      const ping = runtime.spawn(communicateMachine, 'ping', { scope, body: { op: 'ping' } });
      const judge = (error?: unknown): void => {
        if (this.#ping === ping && !runtime.ended) this.#judge(error);
      };
      this.#ping = ping;
      ping.subscribe({ complete: judge, error: judge });
      ping.start();
    }, PAUSE);
  }

  /** `error` is that of the ping, if it has failed. */
  #judge(error: unknown): void {
    const now = this.#runtime.clock.now();
    const patience = Math.max(MOST_PATIENCE, 10 * this.#runtime.calls.roundTrip);
    this.#ping = undefined;
    this.#pingSoon();
    for (const [key, calls] of [...this.#overdue]) {
      const hasBegun = this.#sightingOf(key) !== undefined;
      for (const [call, since] of [...calls]) {
        if (error && now - call.madeAt >= LEAST_PATIENCE) this.#end(call, error);
        else if (error || !hasBegun) calls.has(call) && calls.set(call, now);
        else if (now - since >= call.lease + patience)
          this.#end(call, new LockBusyError(`the key ${quote(key)} is busy`, null));
      }
    }
  }
}

import {
  type Attached,
  check,
  checkDuration,
  checkKey,
  checkSize,
  extend,
  LIMITS,
  type ProcessorRef,
  type Scope,
  type Stamp,
  scopeFor,
} from '@xstate-elect/communicate';
import { type ProcessorOrId, processorRef } from '@xstate-elect/processor';
import { encodeValue, type Json, type Leader } from './leader';
import type { Vacancy } from './news';
import type { RequestOf } from './registers/messages';
import { DEFAULT_LEASE, type LeaseTiming } from './timing';

export interface LeaseOptions {
  /** How long a leader may act without hearing from a quorum. 5 seconds by default. */
  readonly lease?: number;
  /** How long the job may need to wind down: it is aborted this long before the lease ends. A fifth by default. */
  readonly grace?: number;
  /** Small JSON that watchers see, such as the leader's address. */
  readonly value?: Json;
}

export type LeadershipInput = LeaseOptions & {
  /** The processor's actor, its system id, or the `id` that it was started with. */
  readonly processor: ProcessorOrId;
} & ({ readonly key: string } | { readonly pool: string; readonly size: number });

export type LossReason = 'expired' | 'resigned';

/** What a leadership sends its parent, and emits. */
export type LeadershipEvent =
  | { readonly type: 'leadership.acquired'; readonly token: number; readonly name?: number }
  | { readonly type: 'leadership.lost'; readonly reason: LossReason }
  | { readonly type: 'leadership.changed'; readonly leader: Leader | null };

export type Outcome = { readonly output: unknown } | { readonly error: unknown };

export interface Context extends LeaseTiming, ProcessorRef {
  /** The user's key, or the pool. */
  readonly key: string;
  /** Null unless it is a pool. */
  readonly size: number | null;
  readonly value: string | undefined;
  /** The whole input, for the job. It has a `processor` only if that was given as text. */
  readonly given: object;
  readonly attached: Attached | null;
  /** The term that it stands for, holds or last held. Its `at` is the latest time that this machine knows. */
  readonly seat: Vacancy;
  /** Counts candidacies, so that each has a ticket of its own. */
  readonly candidacy: number;
  /** When the request that its lease counts from was first sent. */
  readonly from: Stamp;
  /** The fencing token, from `leadership.acquired` until `leadership.lost`. */
  readonly token: number | null;
  /** The last term that it led in this cluster. */
  readonly led: number;
  readonly leader: Leader | null;
  /** False from `resign` until `campaign`. */
  readonly standing: boolean;
  readonly stopping: boolean;
  /** How the machine will end, once that is known. */
  readonly outcome: Outcome | null;
  /** Until this time on the monotonic clock, a leader of an earlier cluster may still act. */
  readonly quarantine?: number;
  /** Set if it only winds down the job of a leadership that was stopped. It says how that one's lease stood. */
  readonly inherited?: 'held' | 'lapsed';
}

/** The input of a leadership that goes on with the context of a stopped one. */
export class Handover {
  readonly context: Context;
  constructor(context: Context) {
    this.context = context;
  }
}

const NEVER: Stamp = { mono: 0, wall: 0 };

/** Most keys are new, so the first term is claimed without asking. */
export const firstSeat = (key: string, at: Stamp): Vacancy => ({ key, term: 1, released: 0, setbacks: 0, at });

export function contextOf(input: LeadershipInput): Context {
  if (input instanceof Handover) return input.context;
  check(typeof input === 'object' && input !== null, 'a leadership needs a processor and a key as its input');
  const isPool = !('key' in input) && 'pool' in input;
  const key = isPool ? checkKey('pool', input.pool) : checkKey('key', input.key);
  const lease = checkDuration('lease', input.lease ?? DEFAULT_LEASE, LIMITS.shortestLease, LIMITS.longestLease);
  const { processor, ...rest } = input;
  return {
    key,
    size: isPool ? checkSize(input.size) : null,
    lease,
    grace: checkDuration('grace', input.grace ?? lease / 5, 0, lease * 0.8),
    value: encodeValue(input.value),
    ...processorRef(processor),
    given: typeof processor === 'string' ? input : rest,
    attached: null,
    seat: firstSeat(key, NEVER),
    candidacy: 0,
    from: NEVER,
    token: null,
    led: 0,
    leader: null,
    standing: true,
    stopping: false,
    outcome: null,
  };
}

export const participantOf = (context: Context): Attached => context.attached as Attached;

export function scopeOf(context: Context, key: string): Scope {
  const participant = participantOf(context);
  return scopeFor(
    participant,
    context.size ? 'leasedName' : 'lease',
    key,
    `${participant.ticket}.${context.candidacy}`,
  );
}

export const seatScope = (context: Context): Scope => scopeOf(context, context.seat.key);

export function electionScope(context: Context): Scope {
  const scope = seatScope(context);
  const { term, released } = context.seat;
  return extend(scope, { envelope: { op: 'elect', term, lease: context.lease, ticket: scope.ticket, released } });
}

export const confirmation = (context: Context): RequestOf<'renew'> => ({
  op: 'renew',
  term: context.seat.term,
  lease: context.lease,
  ticket: seatScope(context).ticket,
});

export const withdrawal = (context: Context): RequestOf<'withdraw'> => ({
  op: 'withdraw',
  term: context.seat.term,
  ticket: seatScope(context).ticket,
});

export const holderOf = ({ attached, value }: Context): { id: string; value?: string } => ({
  id: attached?.id ?? '',
  value,
});

export const renewal = (context: Context): RequestOf<'renew'> =>
  extend(confirmation(context), { holder: holderOf(context) });

/** `{ name }` in a pool, and nothing otherwise. */
export const nameOf = ({ size, seat }: Context): { name?: number } =>
  size ? { name: Number.parseInt(seat.key, 10) } : {};

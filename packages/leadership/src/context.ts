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
import { nameIn } from '@xstate-elect/renaming';
import type { Vacancy } from './follow-setup';
import { encodeValue, type Json, type Leader } from './leader';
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

// V8 copies an object of 20 fields or more ten times as slowly, and every `assign` copies this one. So the optional
// fields are absent, not undefined, until they are needed.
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
  /** When the request that won its lease was first sent. Renewals move only its job's count. */
  readonly from: Stamp;
  /** The fencing token, from `leadership.acquired` until `leadership.lost`. */
  readonly token: number | null;
  /** The last term that it led in this cluster. */
  readonly led: number;
  readonly leader: Leader | null;
  /** Whether it has seen that the key rests after a term with `atLeast`. */
  readonly isResting?: boolean;
  /** Given for `withLock`, which leads for one term at most. `rest` is its `atLeast`. */
  readonly lock?: { readonly rest: number };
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

/** The input of a leadership whose context is ready: that of a call which has waited, or of a stopped leadership. */
export class Prepared {
  readonly context: Context;
  constructor(context: Context) {
    this.context = context;
  }
}

/** The input of a leadership that runs a `withLock` section, for one who needs no turn in a line. */
export const sectionInput = (input: LeadershipInput, rest: number): Prepared =>
  new Prepared({ ...contextOf(input), lock: { rest } });

const NEVER: Stamp = { mono: 0, wall: 0 };

/** Most keys are free, so a newcomer claims without asking. No replica would open a term at or below its floor. */
export const firstSeat = (key: string, at: Stamp, floor = 0): Vacancy => ({
  key,
  term: floor + 1,
  isUntried: true,
  released: 0,
  setbacks: 0,
  at,
});

export function checkLease(options: LeaseOptions): LeaseTiming {
  const lease = checkDuration('lease', options.lease ?? DEFAULT_LEASE, LIMITS.shortestLease, LIMITS.longestLease);
  return { lease, grace: checkDuration('grace', options.grace ?? lease / 5, 0, lease * 0.8) };
}

export function contextOf(input: LeadershipInput): Context {
  if (input instanceof Prepared) return input.context;
  check(typeof input === 'object' && input !== null, 'a leadership needs a processor and a key as its input');
  const isPool = !('key' in input) && 'pool' in input;
  const key = isPool ? checkKey('pool', input.pool) : checkKey('key', input.key);
  const { lease, grace } = checkLease(input);
  const { processor, ...rest } = input;
  return {
    key,
    size: isPool ? checkSize(input.size) : null,
    lease,
    grace,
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

export const ticketOf = (context: Context): string => `${participantOf(context).ticket}.${context.candidacy}`;

export const scopeOf = (context: Context, key: string): Scope =>
  scopeFor(participantOf(context), context.size ? 'leasedName' : 'lease', key, ticketOf(context));

export const seatScope = (context: Context): Scope => scopeOf(context, context.seat.key);

export function electionScope(context: Context): Scope {
  const scope = seatScope(context);
  const { term, released } = context.seat;
  return extend(scope, { envelope: { op: 'elect', term, lease: context.lease, ticket: scope.ticket, released } });
}

const bid = (context: Context): RequestOf<'renew'> => ({
  op: 'renew',
  term: context.seat.term,
  lease: context.lease,
  ticket: ticketOf(context),
});

export const withdrawal = (context: Context): RequestOf<'withdraw'> => ({
  op: 'withdraw',
  term: context.seat.term,
  ticket: ticketOf(context),
});

export const holderOf = ({ attached, value }: Context): { id: string; value?: string } => ({
  id: attached?.id ?? '',
  value,
});

export const renewal = (context: Context): RequestOf<'renew'> => extend(bid(context), { holder: holderOf(context) });

const withRest = ({ lock }: Context, request: RequestOf<'renew'>): RequestOf<'renew'> =>
  lock?.rest ? extend(request, { rest: lock.rest }) : request;

/** A rest is durable before the job starts, and begins again with the announcement, which is when it does. */
export const confirmation = (context: Context): RequestOf<'renew'> => withRest(context, bid(context));

export const announcement = (context: Context): RequestOf<'renew'> => withRest(context, renewal(context));

/** `{ name }` in a pool, and nothing otherwise. */
export const nameOf = ({ size, seat }: Context): { name?: number } => (size ? { name: nameIn(seat.key) } : {});

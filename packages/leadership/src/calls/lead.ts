import { check, checkDuration, checkSignal, LIMITS, warnOfUnknown } from '@xstate-elect/communicate';
import { type Processor, runCall, runtimeOf } from '@xstate-elect/processor';
import type { AnyActorRef } from 'xstate';
import { type Context, contextOf, type LeadershipInput, type LeaseOptions, Prepared } from '../context';
import type { Term } from '../jobs/function-work';
import { leadMachine, runInTurn } from './key-call';
import { Patience } from './patience';

interface Options extends LeaseOptions {
  /** Aborts the job, resigns, and rejects the call with the signal's reason. */
  readonly signal?: AbortSignal;
}

export interface LeadOptions extends Options {
  readonly key: string;
}

export interface LockOptions extends LeadOptions {
  /** How long to wait for a key that is held: 10 seconds by default, 0 to try once, or `Infinity`. */
  readonly wait?: number;
  /** The key stays busy for this long from the section's start, even if the process exits. */
  readonly atLeast?: number;
}

export interface HoldNameOptions extends Options {
  readonly pool: string;
  readonly size: number;
}

export interface NameTerm extends Term {
  /** From 0 to `size - 1`. */
  readonly name: number;
}

const DEFAULT_WAIT = 10_000;
const SHARED = ['lease', 'grace', 'value', 'signal'];
const KNOWN = {
  lead: ['key', ...SHARED],
  withLock: ['key', 'wait', 'atLeast', ...SHARED],
  holdName: ['pool', 'size', ...SHARED],
};

/** Checks a call's arguments, which may be long before its leadership starts. */
function prepare(processor: Processor, id: keyof typeof KNOWN, what: object, options: Options, job: unknown): Context {
  const { lease, grace, value, signal } = options ?? {};
  checkSignal(signal);
  warnOfUnknown(id, options, KNOWN[id]);
  check(typeof job === 'function', `the ${id === 'withLock' ? 'section' : 'job'} must be a function`);
  runtimeOf(processor);
  return contextOf({ processor, lease, grace, value, job, ...what } as unknown as LeadershipInput);
}

/**
 * Waits its turn, through any outage, and runs the job as the key's leader. If leadership is lost, the job's signal
 * aborts, and it runs again in a later term. If the job settles while leading, this resigns and settles likewise.
 */
export async function lead<Result>(
  processor: Processor,
  options: LeadOptions,
  job: (term: Term) => Result | PromiseLike<Result>,
): Promise<Result> {
  const context = prepare(processor, 'lead', { key: options?.key }, options, job);
  return runInTurn(processor, { id: 'lead', context, signal: options.signal }) as Promise<Result>;
}

/**
 * Runs the section at most once, as the key's leader. It rejects with `LockBusyError` if the key is still held after
 * `wait`, and with `LeadershipLostError` once a section has settled that lost its lease.
 */
export async function withLock<Result>(
  processor: Processor,
  options: LockOptions,
  section: (term: Term) => Result | PromiseLike<Result>,
): Promise<Result> {
  const base = prepare(processor, 'withLock', { key: options?.key }, options, section);
  const wait = options.wait ?? DEFAULT_WAIT;
  if (wait !== Number.POSITIVE_INFINITY) checkDuration('wait', wait, 0, LIMITS.timeout);
  const rest = checkDuration('atLeast', options.atLeast ?? 0, 0, LIMITS.longestRest);
  const context = Object.assign(base, { lock: { rest } });
  return runInTurn(processor, { id: 'withLock', context, signal: options.signal, wait, Patience }) as Promise<Result>;
}

/** As `lead`, for any one name of a pool. The name goes back to the pool when its holder does not need it or goes. */
export async function holdName<Result>(
  processor: Processor,
  options: HoldNameOptions,
  job: (term: NameTerm) => Result | PromiseLike<Result>,
): Promise<Result> {
  const context = prepare(processor, 'holdName', { pool: options?.pool, size: options?.size }, options, job);
  const { signal } = options;
  const cancel = (call: AnyActorRef): void => call.send({ type: 'cancel', error: signal?.reason });
  return runCall(processor, leadMachine, 'holdName', new Prepared(context), { signal, cancel }) as Promise<Result>;
}

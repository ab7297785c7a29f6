import { check, warnOfUnknown } from '@xstate-elect/communicate';
import { type Processor, runCall } from '@xstate-elect/processor';
import type { LeaseOptions } from './context';
import { functionJob, type Term } from './jobs/function-work';
import { leadershipMachine } from './leadership';

interface Options extends LeaseOptions {
  /** Aborts the job, resigns, and rejects the call with the signal's reason. */
  readonly signal?: AbortSignal;
}

export interface LeadOptions extends Options {
  readonly key: string;
}

export interface HoldNameOptions extends Options {
  readonly pool: string;
  readonly size: number;
}

export interface NameTerm extends Term {
  /** From 0 to `size - 1`. */
  readonly name: number;
}

export const leadMachine = /* @__PURE__ */ leadershipMachine.provide({ actors: { job: functionJob } });

async function run<Result>(
  processor: Processor,
  id: string,
  what: object,
  options: Options,
  job: unknown,
): Promise<Result> {
  const { lease, grace, value, signal } = options ?? {};
  warnOfUnknown(id, options, [...Object.keys(what), 'lease', 'grace', 'value', 'signal']);
  check(typeof job === 'function', 'the job must be a function');
  return runCall(processor, leadMachine, id, { lease, grace, value, job, ...what }, signal, (call) =>
    call.send({ type: 'cancel', error: signal?.reason }),
  ) as Promise<Result>;
}

/**
 * Waits its turn, through any outage, and runs the job as the key's leader. If leadership is lost, the job's signal
 * aborts, and it runs again in a later term. If the job settles while leading, this resigns and settles likewise.
 */
export const lead = <Result>(
  processor: Processor,
  options: LeadOptions,
  job: (term: Term) => Result | PromiseLike<Result>,
): Promise<Result> => run(processor, 'lead', { key: options?.key }, options, job);

/** As `lead`, for any one name of a pool. The name goes back to the pool when its holder does not need it or goes. */
export const holdName = <Result>(
  processor: Processor,
  options: HoldNameOptions,
  job: (term: NameTerm) => Result | PromiseLike<Result>,
): Promise<Result> => run(processor, 'holdName', { pool: options?.pool, size: options?.size }, options, job);

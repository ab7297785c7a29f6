import { ElectError } from '@xstate-elect/communicate';
import { nameOf, type Outcome } from '../context';
import { type AbortCause, type JobLogic, jobLogic } from './job';

/** The reason of a job's aborted signal. */
export class LeadershipLostError extends ElectError {
  /** @internal */
  static override readonly errorName = 'LeadershipLostError';
}

export interface Term {
  /** The fencing token. Each later leader of the key has a higher one. */
  readonly token: number;
  /** Aborts when the job must wind down. */
  readonly signal: AbortSignal;
  /** Reads the clock, so it is right even after the event loop was blocked. Once false, it stays false. */
  isLeader(): boolean;
}

/** What a supervisor of processes needs beyond that. It is not public. */
export interface TimedTerm extends Term {
  readonly name?: number;
  /** Milliseconds until the lease itself ends, which is `grace` after the signal aborts. */
  remaining(): number;
  /** Sets the one listener for renewals. */
  onRenew(listener: () => void): void;
}

const REASONS: Record<AbortCause, string> = {
  expired: 'the lease could not be renewed in time',
  resigned: 'the leader is resigning',
  stopping: 'the processor is stopping',
  yielding: 'the leader is making way for another',
  stopped: 'the leadership was stopped',
};

const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as Partial<PromiseLike<unknown>> | undefined)?.then === 'function';

/** As `await` does, but a thenable is heard in the instant that it calls back, so that a simulated job can end too. */
function whenSettled(run: () => unknown, settle: (outcome: Outcome) => void): void {
  const fail = (error: unknown): void => settle({ error });
  const resolve = (output: unknown): void =>
    isThenable(output) ? whenSettled(() => output, settle) : settle({ output });
  try {
    const result = run();
    (isThenable(result) ? result : Promise.resolve(result)).then(resolve, fail);
  } catch (error) {
    Promise.reject(error).catch(fail);
  }
}

/** Runs the function that `lead` or `holdName` was given. */
export const functionJob: JobLogic = jobLogic((job) => {
  const { context, isLeader, remaining } = job;
  let running: AbortController | undefined;
  const onRenew = (listener: () => void): void => {
    job.onRenew = listener;
  };
  return {
    start() {
      running = new AbortController();
      const term = {
        token: context.seat.term,
        ...nameOf(context),
        signal: running.signal,
        isLeader,
        remaining,
        onRenew,
      };
      whenSettled(
        () => (context.given as { job(term: TimedTerm): unknown }).job(term),
        (outcome) => {
          job.finish(outcome);
          running = undefined;
          job.end('job.settled');
        },
      );
    },
    abort: (cause) => running?.abort(new LeadershipLostError(REASONS[cause])),
  };
});

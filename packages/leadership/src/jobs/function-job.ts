import { ElectError, elapsed, linkAt, stamp } from '@xstate-elect/communicate';
import { fromCallback } from 'xstate';
import { type Context, nameOf, type Outcome } from '../context';
import { isUsable, validFor } from '../timing';
import type { Job, JobCommand, JobReport } from './job';

/** The reason of a job's aborted signal. */
export class LeadershipLostError extends ElectError {
  override name = 'LeadershipLostError';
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
  onRenew(listener: () => void): void;
}

const REASONS = {
  expired: 'the lease could not be renewed in time',
  resigned: 'the leader is resigning',
  stopping: 'the processor is stopping',
  yielding: 'the leader is making way for another',
};

/** Runs the function that `lead` or `holdName` was given. */
export const functionJob: Job = fromCallback<JobCommand, Context>(({ input, self, sendBack, receive }) => {
  const controller = new AbortController();
  const listeners: (() => void)[] = [];
  const report = (event: JobReport): void => sendBack(event);
  let { from } = input;
  let leads = true;
  let settled = false;

  function start(): void {
    const { clock } = linkAt(self, input.processor).settings;
    const isLeader = (): boolean => {
      if (!leads || isUsable(input, from, stamp(clock))) return leads;
      leads = false;
      report({ type: 'job.lapsed' });
      return false;
    };
    const settle = (outcome: Outcome): void => {
      // A job that ends after its lease did has not ended as the leader, whether or not a timer has said so yet.
      const counts = isLeader() && !controller.signal.aborted;
      leads = false;
      settled = true;
      report({ type: 'job.settled', outcome: counts ? outcome : undefined });
    };
    const term: TimedTerm = {
      token: input.seat.term,
      ...nameOf(input),
      signal: controller.signal,
      isLeader,
      remaining: () => validFor(input.lease) - elapsed(from, stamp(clock)),
      onRenew: (listener) => void listeners.push(listener),
    };
    new Promise((resolve) => resolve((input.given as { job(term: TimedTerm): unknown }).job(term))).then(
      (output) => settle({ output }),
      (error) => settle({ error }),
    );
  }

  receive((command) => {
    if (command.type === 'xstate.elect.start') start();
    else if (command.type === 'xstate.elect.abort') {
      if (command.cause === 'expired') leads = false;
      controller.abort(new LeadershipLostError(REASONS[command.cause]));
    } else if (leads) {
      from = command.from;
      for (const listener of listeners) listener();
    }
  });

  return () => {
    leads = false;
    if (!settled) controller.abort(new LeadershipLostError('the leadership was stopped'));
  };
});

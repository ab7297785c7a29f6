import { callerOf, elapsed, type Stamp, stamp } from '@xstate-elect/communicate';
import { type AnyActorRef, type AnyEventObject, type CallbackActorLogic, fromCallback } from 'xstate';
import { type Context, type Outcome, participantOf } from '../context';
import { isUsable, validFor } from '../timing';

/** `stopping`: the processor is being stopped. `yielding`: it makes way for another. `stopped`: nobody waits for it. */
export type AbortCause = 'expired' | 'resigned' | 'stopping' | 'yielding' | 'stopped';

/** In XState's own namespace, since they share a mailbox with whatever the user's work sends its parent. */
export type JobCommand =
  | { readonly type: 'xstate.elect.start' }
  | { readonly type: 'xstate.elect.renewed'; readonly from: Stamp }
  | { readonly type: 'xstate.elect.abort'; readonly cause: AbortCause };

/** There is an outcome only if the work ended by itself, while leading. */
export type JobReport =
  /** All of the work has ended, so the lease may be released. */
  | { readonly type: 'job.settled'; readonly outcome?: Outcome }
  /** The work has been stopped, but nobody can tell when all of it has ended, so the lease must run out. */
  | { readonly type: 'job.abandoned'; readonly outcome?: Outcome }
  /** The job read the clock, and found that the lease is no longer usable. */
  | { readonly type: 'job.lapsed' };

/** What a job runs: a function, an actor, or the states of the leadership's parent. */
export interface Work {
  start?(): void;
  abort(cause: AbortCause): void;
  /** Gets what the work's own actors send their parent. */
  hear?(event: AnyEventObject): void;
}

/** One term's run of some work. It decides whether a result counts, and tells the leadership how the work ended. */
export class Job {
  readonly context: Context;
  /** The actor that the leadership has invoked for it. */
  readonly self: AnyActorRef;
  onRenew: (() => void) | undefined;
  readonly #work: Work;
  readonly #report: (report: JobReport) => void;
  /** When the request that the lease counts from was first sent. */
  #from: Stamp;
  #leads = true;
  #isAborted = false;
  #isOver = false;
  #outcome: Outcome | undefined;
  #timer: unknown;

  constructor(context: Context, self: AnyActorRef, report: (report: JobReport) => void, workOf: (job: Job) => Work) {
    this.context = context;
    this.self = self;
    this.#from = context.from;
    this.#report = report;
    this.#work = workOf(this);
  }

  /** Reads the clock, so it is right even after the event loop was blocked. Once false, it stays false. */
  readonly isLeader = (): boolean => {
    if (!this.#leads || isUsable(this.context, this.#from, stamp(this.#clock))) return this.#leads;
    this.#leads = false;
    this.#report({ type: 'job.lapsed' });
    return false;
  };

  /** Milliseconds until the lease itself ends. */
  readonly remaining = (): number => validFor(this.context.lease) - elapsed(this.#from, stamp(this.#clock));

  /** The work has a result. It counts only while leading, whether or not a timer has said that the lease is over. */
  finish(outcome: Outcome): void {
    if (this.isLeader() && !this.#isAborted) this.#outcome ??= outcome;
  }

  end(type: 'job.settled' | 'job.abandoned'): void {
    if (this.#silence()) this.#report({ type, outcome: this.#outcome });
  }

  /** Ends it after this long, unless it has ended by then. Only the first call counts. */
  endAfter(delay: number, type: 'job.settled' | 'job.abandoned'): void {
    if (!this.#isOver) this.#timer ??= this.#clock.setTimeout(() => this.end(type), delay);
  }

  handle(event: JobCommand): void {
    if (event.type === 'xstate.elect.start') this.#work.start?.();
    else if (event.type === 'xstate.elect.abort') {
      this.#isAborted = true;
      if (event.cause === 'expired') this.#leads = false;
      this.#work.abort(event.cause);
    } else if (event.type !== 'xstate.elect.renewed') this.#work.hear?.(event);
    else if (this.#leads) {
      this.#from = event.from;
      this.onRenew?.();
    }
  }

  stop(): void {
    this.#silence();
    this.#work.abort('stopped');
  }

  get #clock() {
    return callerOf(participantOf(this.context), this.self).clock;
  }

  /** Returns whether it was still running. */
  #silence(): boolean {
    if (this.#isOver) return false;
    this.#isOver = true;
    this.#leads = false;
    if (this.#timer !== undefined) this.#clock.clearTimeout(this.#timer);
    return true;
  }
}

export type JobLogic = CallbackActorLogic<JobCommand, Context>;

/**
 * The actor that a leadership invokes while it is in office. It starts its work when told to and not when it is
 * invoked, because XState invokes it again when a snapshot is restored.
 */
export const jobLogic = (workOf: (job: Job) => Work): JobLogic =>
  fromCallback<JobCommand, Context>(({ input, self, sendBack, receive }) => {
    const job = new Job(input, self, sendBack, workOf);
    receive((event) => job.handle(event));
    return () => job.stop();
  });

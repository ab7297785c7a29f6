import { callerOf, elapsed, ownEvent, type Stamp, stamp } from '@xstate-elect/communicate';
import { parentOf } from '@xstate-elect/xstate-adapter';
import { type AnyActorRef, type AnyEventObject, type CallbackActorLogic, fromCallback } from 'xstate';
import { type Context, type Outcome, participantOf } from '../context';
import { isUsable, validFor } from '../timing';

/** `stopping`: the processor is being stopped. `yielding`: it makes way for another. `stopped`: nobody waits for it. */
export type AbortCause = 'expired' | 'resigned' | 'stopping' | 'yielding' | 'stopped';

/** In XState's own namespace, since they share a mailbox with whatever the user's work sends its parent. */
export type JobCommand =
  | { readonly type: 'xstate.elect.start' }
  | { readonly type: 'xstate.elect.send'; readonly event: AnyEventObject }
  | { readonly type: 'xstate.elect.abort'; readonly cause: AbortCause };

/** There is an outcome only if the work ended by itself, while leading. */
export type JobReport =
  /** All of the work has ended, so the lease may be released. */
  | { readonly type: 'job.settled'; readonly outcome?: Outcome }
  /** The work has been stopped, but nobody can tell when all of it has ended, so the lease must run out. */
  | { readonly type: 'job.abandoned'; readonly outcome?: Outcome }
  /** The job read the clock, and found that the lease is no longer usable. */
  | { readonly type: 'job.lapsed' }
  /** The work is an actor, and this is its new snapshot. */
  | { readonly type: 'job.changed'; readonly state: unknown };

/** What a job runs: a function, an actor, or the states of the leadership's parent. */
export interface Work {
  /** Absent if the work is not ours to start and stop. */
  start?(): void;
  abort(cause: AbortCause): void;
  /** Gets the events that are sent to the work, and those that its actors send their parent. */
  hear?(event: AnyEventObject): void;
}

const jobs = new WeakMap<AnyActorRef, Job>();

/** The job of a leadership that is in office. */
export const jobOf = (leadership: AnyActorRef): Job | undefined => jobs.get(leadership);

/** One term's run of some work. It decides whether a result counts, and tells the leadership how the work ended. */
export class Job {
  readonly context: Context;
  /** The actor that the leadership has invoked for it. */
  readonly self: AnyActorRef;
  onRenew: (() => void) | undefined;
  /** Whether it has started work of its own. */
  hasStarted = false;
  readonly #work: Work;
  /** The actor that commands it and gets its reports. */
  #owner: AnyActorRef;
  #ending: JobReport | undefined;
  /** When the request that the lease counts from was first sent. */
  #from: Stamp;
  #leads = true;
  #isAborted = false;
  #isOver = false;
  #outcome: Outcome | undefined;
  #timer: unknown;

  constructor(context: Context, self: AnyActorRef, workOf: (job: Job) => Work) {
    this.context = context;
    this.self = self;
    this.#from = context.from;
    this.#owner = self;
    this.#work = workOf(this);
  }

  get from(): Stamp {
    return this.#from;
  }

  noteRenewal(from: Stamp): void {
    if (!this.#leads) return;
    this.#from = from;
    this.onRenew?.();
  }

  /** Reads the clock, so it is right even after the event loop was blocked. Once false, it stays false. */
  readonly isLeader = (): boolean => {
    if (!this.#leads || isUsable(this.context, this.#from, stamp(this.#clock))) return this.#leads;
    this.#leads = false;
    this.report({ type: 'job.lapsed' });
    return false;
  };

  /** Milliseconds until the lease itself ends. */
  readonly remaining = (): number => validFor(this.context.lease) - elapsed(this.#from, stamp(this.#clock));

  /** The work has a result. It counts only while leading, whether or not a timer has said that the lease is over. */
  finish(outcome: Outcome): void {
    if (this.isLeader() && !this.#isAborted) this.#outcome ??= outcome;
  }

  end(type: 'job.settled' | 'job.abandoned'): void {
    if (!this.#silence()) return;
    const ending = { type, outcome: this.#outcome };
    this.#ending = ending;
    this.report(ending);
  }

  report(report: JobReport): void {
    const leadership = parentOf(this.#owner);
    const isHeard = this.#owner.getSnapshot().status === 'active' && leadership?.getSnapshot().status === 'active';
    if (isHeard) leadership?.send(ownEvent(report));
  }

  /** Another leadership takes it over. The last one may have been stopped before it read the job's last report. */
  passTo(owner: AnyActorRef): void {
    this.#owner = owner;
    if (this.#ending) this.report(this.#ending);
  }

  /** Ends it after this long, unless it has ended by then. Only the first call counts. */
  endAfter(delay: number, type: 'job.settled' | 'job.abandoned'): void {
    if (!this.#isOver) this.#timer ??= this.#clock.setTimeout(() => this.end(type), delay);
  }

  handle(event: JobCommand): void {
    if (event.type === 'xstate.elect.start') {
      this.hasStarted = this.#work.start !== undefined;
      this.#work.start?.();
    } else if (event.type === 'xstate.elect.abort') {
      this.#isAborted = true;
      if (event.cause === 'expired') this.#leads = false;
      this.#work.abort(event.cause);
    } else this.#work.hear?.(event);
  }

  /** One of its actors has been stopped. That ends it, unless another has taken it over. */
  stop(actor: AnyActorRef): void {
    if (actor !== this.#owner) return;
    jobs.delete(parentOf(actor) as AnyActorRef);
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

const running = (jobFor: (input: Context, self: AnyActorRef) => Job): JobLogic =>
  fromCallback<JobCommand, Context>(({ input, self, receive }) => {
    const job = jobFor(input, self);
    jobs.set(parentOf(self) as AnyActorRef, job);
    receive((event) => job.handle(event));
    return () => job.stop(self);
  });

/**
 * The actor that a leadership invokes while it is in office. It starts its work when told to and not when it is
 * invoked, because XState invokes it again when a snapshot is restored.
 */
export const jobLogic = (workOf: (job: Job) => Work): JobLogic =>
  running((input, self) => new Job(input, self, workOf));

/** Goes on with the job of a leadership that was stopped, which it is given. */
export const inheritedJob: JobLogic = running(({ given }, self) => {
  (given as Job).passTo(self);
  return given as Job;
});

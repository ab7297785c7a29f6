import type { Stamp } from '@xstate-elect/communicate';
import type { CallbackActorLogic } from 'xstate';
import type { Context, Outcome } from '../context';

// A leadership runs one of these while it is in office. It starts its work when told to and not when it is
// invoked, because XState invokes it again when a snapshot is restored.

/** `stopping`: the processor is being stopped. `yielding`: it makes way for another. */
export type AbortCause = 'expired' | 'resigned' | 'stopping' | 'yielding';

/** In XState's own namespace, since they share a mailbox with whatever the user's work sends its parent. */
export type JobCommand =
  | { readonly type: 'xstate.elect.start' }
  | { readonly type: 'xstate.elect.renewed'; readonly from: Stamp }
  | { readonly type: 'xstate.elect.abort'; readonly cause: AbortCause };

/** There is an outcome only if the work ended by itself, while leading. */
export type JobReport =
  | { readonly type: 'job.settled'; readonly outcome?: Outcome }
  /** The work has been stopped, but nobody can tell when all of it has ended. */
  | { readonly type: 'job.abandoned'; readonly outcome?: Outcome }
  /** The job read the clock, and found that the lease is no longer usable. */
  | { readonly type: 'job.lapsed' };

export type Job = CallbackActorLogic<JobCommand, Context>;

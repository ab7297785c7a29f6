import { createChild, fromSupervisor, linkAt, stopChildOf } from '@xstate-elect/communicate';
import type { AnyActorLogic, AnyActorRef } from 'xstate';
import { type Context, nameOf, type Outcome } from '../context';
import type { Job, JobCommand, JobReport } from './job';
import { descendants, isUnwatchedPromise, watchPromisesBelow, withWatchedPromises } from './promises';

type WorkEnded =
  | { readonly type: 'xstate.done.actor.work'; readonly output: unknown }
  | { readonly type: 'xstate.error.actor.work'; readonly error: unknown };

/** Runs any actor logic. It has settled when the actor has stopped and each promise that it started has ended. */
export function actorJob(given: AnyActorLogic): Job {
  const logic = withWatchedPromises(given);
  return fromSupervisor<JobCommand | WorkEnded, Context>(({ input, self, sendBack, receive }) => {
    let work: AnyActorRef | undefined;
    let ending: JobReport | undefined;
    let pending = 0;

    function reportIfSettled(): void {
      if (ending && pending === 0) sendBack(ending);
    }

    function watch(promise: Promise<unknown>): void {
      const done = (): void => {
        pending--;
        reportIfSettled();
      };
      pending++;
      promise.then(done, done);
    }

    function end(outcome?: Outcome): void {
      if (!work || ending) return;
      const below = descendants(work);
      ending = { type: below.some(isUnwatchedPromise) ? 'job.abandoned' : 'job.settled', outcome };
      stopChildOf(self, work);
      // XState leaves the children of a machine that has thrown running.
      if (outcome) for (const child of below) (child as unknown as { _stop(): void })._stop();
      reportIfSettled();
    }

    function start(): void {
      const { processor } = linkAt(self, input.processor);
      const jobInput = { processor, ...input.given, ...nameOf(input), token: input.seat.term };
      work = createChild(self, logic, 'work', jobInput);
      watchPromisesBelow(self, watch);
      work.start();
    }

    receive((event) => {
      if (event.type === 'job.start') start();
      else if (event.type === 'job.abort') end();
      else if (event.type === 'xstate.done.actor.work') end({ output: event.output });
      else if (event.type === 'xstate.error.actor.work') end({ error: event.error });
      // What the work sends its parent is meant for the machine that invoked `whileLeader`.
      else if (!/^(job|xstate)\./.test(event.type)) self._parent?._parent?.send(event);
    });
    return () => end();
  }) as Job;
}

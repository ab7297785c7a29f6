import { findRuntime } from '@xstate-elect/processor';
import { parentOf } from '@xstate-elect/xstate-adapter';
import { type AnyActorLogic, type AnyActorRef, createActor } from 'xstate';
import { nameOf, type Outcome, participantOf } from '../context';
import { DRAIN_ALLOWANCE } from '../timing';
import { type JobLogic, jobLogic } from './job';
import { JobTracker } from './job-tracker';

/** Runs any actor logic. It has settled when all its actors have stopped and all their promises have ended. */
export const actorJob = (logic: AnyActorLogic): JobLogic =>
  jobLogic((job) => {
    const { context, self } = job;
    const tracker = new JobTracker(self, endIfIdle);
    let work: AnyActorRef | undefined;
    let phase: 'idle' | 'working' | 'ending' = 'idle';

    function endIfIdle(): void {
      if (phase === 'ending' && tracker.isIdle) job.end(tracker.isComplete ? 'job.settled' : 'job.abandoned');
    }

    function windDown(outcome?: Outcome): void {
      if (phase !== 'working') return;
      phase = 'ending';
      if (outcome) job.finish(outcome);
      // To XState a stopped promise is gone, so one that never ends must not keep this copy from ever leading again.
      job.endAfter(context.grace + DRAIN_ALLOWANCE, 'job.abandoned');
      tracker.stopAll();
      endIfIdle();
    }

    return {
      start() {
        const processor = findRuntime(participantOf(context), self)?.actor;
        const input = { processor, ...context.given, ...nameOf(context), token: context.seat.term };
        phase = 'working';
        work = createActor(logic, { parent: self, id: 'work', input });
        // Its error comes as an event too.
        work.subscribe({ next: (state) => job.report({ type: 'job.changed', state }), error: () => undefined });
        work.start();
      },
      abort: () => windDown(),
      hear(event) {
        if (event.type === 'xstate.elect.send') {
          if (work?.getSnapshot().status === 'active') work.send(event.event);
        } else if (event.type === 'xstate.done.actor.work') windDown({ output: event.output });
        else if (event.type === 'xstate.error.actor.work') windDown({ error: event.error });
        // What the work sends its parent is meant for the machine that invoked `whileLeader`.
        else if (!event.type.startsWith('xstate.')) parentOf(parentOf(self) as AnyActorRef)?.send(event);
      },
    };
  });

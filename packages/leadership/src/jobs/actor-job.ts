import { type Clock, createChild, fromSupervisor, linkAt, stopChildOf } from '@xstate-elect/communicate';
import type { AnyActorLogic, AnyActorRef, EventObject } from 'xstate';
import { type Context, nameOf, type Outcome } from '../context';
import { DRAIN_ALLOWANCE } from '../timing';
import { Crew } from './crew';
import type { Job, JobCommand, JobReport } from './job';

type WorkEnded =
  | { readonly type: 'xstate.done.actor.work'; readonly output: unknown }
  | { readonly type: 'xstate.error.actor.work'; readonly error: unknown };

/** Runs any actor logic. It has settled when all its actors have stopped and all their promises have ended. */
export const actorJob = (logic: AnyActorLogic): Job =>
  fromSupervisor<JobCommand | WorkEnded, Context>(({ input, self, sendBack, receive }) => {
    let phase: 'idle' | 'working' | 'ending' | 'over' = 'idle';
    let outcome: Outcome | undefined;
    let work: AnyActorRef | undefined;
    let clock: Clock | undefined;
    let patience: unknown;
    const crew = new Crew(self, reportIfSettled);

    function report(type: 'job.settled' | 'job.abandoned'): void {
      phase = 'over';
      sendBack({ type, outcome } satisfies JobReport);
    }

    function reportIfSettled(): void {
      if (phase === 'ending' && crew.isIdle) report(crew.isKnown ? 'job.settled' : 'job.abandoned');
    }

    function stop(): void {
      if (work) stopChildOf(self, work);
      crew.stop();
    }

    function end(result?: Outcome): void {
      if (phase !== 'working') return;
      phase = 'ending';
      outcome = result;
      // To XState a stopped promise is gone, so one that never ends must not keep this copy from ever leading again.
      patience = clock?.setTimeout(() => report('job.abandoned'), input.grace + DRAIN_ALLOWANCE);
      stop();
      reportIfSettled();
    }

    function start(): void {
      const { processor, settings } = linkAt(self, input.processor);
      clock = settings.clock;
      phase = 'working';
      work = createChild(self, logic, 'work', { processor, ...input.given, ...nameOf(input), token: input.seat.term });
      work.start();
    }

    receive((event) => {
      if (event.type === 'xstate.elect.start') start();
      else if (event.type === 'xstate.elect.abort') end();
      else if (event.type === 'xstate.done.actor.work') end({ output: event.output });
      else if (event.type === 'xstate.error.actor.work') end({ error: event.error });
      // What the work sends its parent is meant for the machine that invoked `whileLeader`.
      else if (!(event as EventObject).type.startsWith('xstate.')) self._parent?._parent?.send(event);
    });

    return () => {
      phase = 'over';
      if (patience !== undefined) clock?.clearTimeout(patience);
      stop();
    };
  }) as Job;

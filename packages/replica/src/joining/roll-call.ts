import { callerOf, type Scope, timer, timerFor } from '@xstate-elect/communicate';
import { afterStep, errorIn } from '@xstate-elect/xstate-adapter';
import { assign, raise, setup } from 'xstate';
import { type ChangeInput, changeMachine } from '../changes/change';
import { type Candidate, VERSION } from '../membership';
import { type Polled, poll } from '../poll';

/** The effects that the statechart commands, and the facts that it goes by. */
export interface RollCallEffects {
  /** What it reports of itself. Undefined if it is no candidate for a seat. */
  candidacy(): Candidate | undefined;
  /** Takes the voters' answers. `isRound`: a second has passed since the last call for which this was true. */
  note(polled: Polled, isRound: boolean): void;
  /** Whether the voters need not be asked again until the list changes. */
  isContent(): boolean;
  /** The change that this processor should make now, if any. */
  plan(): ChangeInput | undefined;
  noteRefusal(error: unknown): void;
}

interface Input {
  readonly scope: Scope;
  readonly effects: RollCallEffects;
}

interface Context extends Input {
  readonly isRound: boolean;
}

type Event =
  | Polled
  | { type: 'roundEnded' }
  | { type: 'pauseEnded' }
  /** The list has changed, or this processor's part in it. */
  | { type: 'callNow' }
  /** The list that is wanted may have changed. */
  | { type: 'review' };

const ROUND = 1000;
const PATIENCE = 750;

/** Reports to the voters every second and, on the one voter that is the steward, keeps the list as it should be. */
export const rollCallMachine = setup({
  types: {} as { input: Input; context: Context; events: Event },
  actors: { poll, timer, change: changeMachine },
  actions: {
    note: ({ context: { effects, isRound }, event, self }) =>
      afterStep(self, () => effects.note(event as Polled, isRound)),
    beginRound: assign({ isRound: true }),
    endRound: assign({ isRound: false }),
    noteRefusal: ({ context, event, self }) => afterStep(self, () => context.effects.noteRefusal(errorIn(event))),
  },
  guards: {
    isContent: ({ context }) => context.effects.isContent(),
    hasPlan: ({ context }) => context.effects.plan() !== undefined,
  },
}).createMachine({
  id: 'rollCall',
  context: ({ input }) => ({ ...input, isRound: false }),
  type: 'parallel',
  states: {
    reporting: {
      initial: 'calling',
      on: { callNow: '.calling' },
      states: {
        calling: {
          description: 'Tell the voters how I stand, and hear how they do.',
          invoke: {
            id: 'call',
            src: 'poll',
            input: ({ context: { scope, effects }, self }) => ({
              scope,
              among: callerOf(scope, self).replicas,
              body: { op: 'meet', version: VERSION, confirming: false, candidate: effects.candidacy() },
              patience: PATIENCE,
            }),
          },
          on: { polled: { target: 'resting', actions: ['note', 'endRound'] } },
        },
        resting: { on: { roundEnded: { target: 'calling', actions: 'beginRound' } } },
      },
    },
    timing: {
      initial: 'running',
      states: {
        running: {
          invoke: { id: 'round', src: 'timer', input: ({ context }) => timerFor(context.scope, 'roundEnded', ROUND) },
          on: {
            roundEnded: [
              { guard: 'isContent', target: 'idle' },
              { target: 'running', reenter: true },
            ],
          },
        },
        idle: { description: 'A guest has seen the list vote.', on: { callNow: 'running' } },
      },
    },
    stewarding: {
      initial: 'watching',
      states: {
        watching: { entry: raise({ type: 'review' }), on: { review: { guard: 'hasPlan', target: 'changing' } } },
        changing: {
          invoke: {
            id: 'change',
            src: 'change',
            input: ({ context }) => context.effects.plan() as ChangeInput,
            onDone: 'watching',
            onError: { target: 'pausing', actions: 'noteRefusal' },
          },
        },
        pausing: {
          invoke: {
            id: 'pause',
            src: 'timer',
            input: ({ context }) => timerFor(context.scope, 'pauseEnded', 100, { jitter: 400 }),
          },
          on: { pauseEnded: 'watching' },
        },
      },
    },
  },
});

import { type ProcessorRef, timer, timerFor } from '@xstate-elect/communicate';
import { afterStep } from '@xstate-elect/xstate-adapter';
import { assign, setup } from 'xstate';

/** What the statechart asks of its route, and commands. */
export interface RouteEffects {
  readonly hasHost: boolean;
  readonly hasItems: boolean;
  readonly roundTrip: number;
  sendParcel(isResent: boolean): void;
}

export interface RouteInput extends ProcessorRef {
  readonly effects: RouteEffects;
}

export interface RouteContext extends RouteInput {
  readonly resends: number;
}

const FIRST_PAUSE = 100;
const LONGEST_PAUSE = 1000;
/** An answer takes three round trips, and one more if the actor must be read first. */
const ROUND_TRIPS = 8;

/** It has a cap, since one answer that a freeze has held up makes the round trip look long. */
const pauseOf = ({ effects, resends }: RouteContext): number =>
  Math.min(LONGEST_PAUSE, Math.max(FIRST_PAUSE * 2 ** resends, ROUND_TRIPS * effects.roundTrip));

/** Takes one sender's events to one shard: a parcel at a time and in order, so that none overtakes another. */
export const routeMachine = setup({
  types: {} as {
    input: RouteInput;
    context: RouteContext;
    events: { type: 'posted' | 'answered' | 'hostChanged' | 'silence' };
  },
  actors: { timer },
  actions: {
    send: ({ context: { effects, resends }, self }) => afterStep(self, () => effects.sendParcel(resends > 0)),
    countResend: assign({ resends: ({ context }) => context.resends + 1 }),
    forgetResends: assign({ resends: 0 }),
  },
  guards: {
    isEmpty: ({ context }) => !context.effects.hasItems,
    hasHost: ({ context }) => context.effects.hasHost,
  },
}).createMachine({
  id: 'route',
  context: ({ input }) => ({ ...input, resends: 0 }),
  initial: 'idle',
  states: {
    idle: { on: { posted: 'choosing' } },
    choosing: {
      always: [{ guard: 'isEmpty', target: 'idle' }, { guard: 'hasHost', target: 'sending' }, { target: 'unhosted' }],
    },
    unhosted: {
      description: 'Nobody is known to hold the shard.',
      on: { hostChanged: 'choosing', answered: 'choosing' },
    },
    sending: {
      description: 'Send all that is ready, and send it again until each event is stored or has timed out.',
      entry: 'send',
      invoke: {
        id: 'pause',
        src: 'timer',
        input: ({ context }) => timerFor(context, 'silence', pauseOf(context)),
      },
      on: {
        answered: { target: 'choosing', actions: 'forgetResends' },
        hostChanged: { target: 'choosing', actions: 'forgetResends' },
        silence: { target: 'choosing', actions: 'countResend' },
      },
    },
  },
});

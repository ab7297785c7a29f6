import { type CommunicateOutput, collect, communicateMachine, merged, propagate } from '@xstate-elect/communicate';
import {
  announcement,
  type Fate,
  type Flipped,
  flip,
  hasRival,
  type PillInput,
  type Priority,
  statusCell,
} from '@xstate-elect/poison-pill/status';
import { assign, setup } from 'xstate';

/** For comparison only: it flips before it tells anyone, so a scheduler that sees the coins runs the low ones first. */
export const naiveSifterMachine = setup({
  types: {} as { input: PillInput; context: PillInput & { priority: Priority | null }; events: Flipped; output: Fate },
  actors: { communicate: communicateMachine },
  actions: {
    flip: ({ context: { scope }, self }) => flip(self, scope, 1 / Math.sqrt(scope.n)),
    notePriority: assign({ priority: ({ event }) => event.priority }),
  },
  guards: {
    isLowWithRival: ({ context }, views: CommunicateOutput) =>
      context.priority === 'low' && hasRival(merged(statusCell, views)),
  },
}).createMachine({
  id: 'naiveSifter',
  context: ({ input }) => ({ ...input, priority: null }),
  initial: 'flipping',
  states: {
    flipping: { entry: 'flip', on: { flipped: { target: 'announcing', actions: 'notePriority' } } },
    announcing: {
      invoke: {
        id: 'announce',
        src: 'communicate',
        input: ({ context: { scope, round, priority } }) =>
          propagate(scope, statusCell, announcement(scope, priority, []), round),
        onDone: 'collecting',
      },
    },
    collecting: {
      invoke: {
        id: 'collect',
        src: 'communicate',
        input: ({ context: { scope, round } }) => collect(scope, statusCell, round),
        onDone: [
          { guard: { type: 'isLowWithRival', params: ({ event }) => event.output }, target: 'died' },
          { target: 'survived' },
        ],
      },
    },
    survived: { type: 'final', output: 'survive' },
    died: { type: 'final', output: 'die' },
  },
  output: ({ event }) => event.output as Fate,
});

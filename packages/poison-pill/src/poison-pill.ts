import { type CommunicateOutput, collect, communicateMachine, merged, propagate } from '@xstate-elect/communicate';
import { assign, setup } from 'xstate';
import {
  announcement,
  commitment,
  type Fate,
  type Flipped,
  flip,
  hasRival,
  type PillInput,
  type Priority,
  statusCell,
} from './status';

/** Leaves at least one survivor, and O(√n) in expectation, even against a scheduler that sees the coins. */
export const poisonPillMachine = setup({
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
  id: 'poisonPill',
  context: ({ input }) => ({ ...input, priority: null }),
  initial: 'committing',
  states: {
    committing: {
      description: 'Take the pill: tell a quorum that I am about to flip.',
      invoke: {
        id: 'commit',
        src: 'communicate',
        input: ({ context: { scope, round } }) => propagate(scope, statusCell, commitment(scope), round),
        onDone: 'flipping',
      },
    },
    flipping: { entry: 'flip', on: { flipped: { target: 'announcing', actions: 'notePriority' } } },
    announcing: {
      description: 'Tell a quorum my priority.',
      invoke: {
        id: 'announce',
        src: 'communicate',
        input: ({ context: { scope, round, priority } }) =>
          propagate(scope, statusCell, announcement(scope, priority, []), round),
        onDone: 'collecting',
      },
    },
    collecting: {
      description: 'Ask a quorum about the others.',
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

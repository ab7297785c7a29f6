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

export interface Context extends PillInput {
  /** Whom I saw after I had committed, myself included. */
  readonly list: readonly string[];
  readonly priority: Priority | null;
}

const chanceOfHigh = (seen: number): number => (seen <= 1 ? 1 : Math.log(seen) / seen);

/** PoisonPill with a coin biased by how many each has seen: O(log² k) of k survive in expectation. */
export const heterogeneousPoisonPillMachine = setup({
  types: {} as { input: PillInput; context: Context; events: Flipped; output: Fate },
  actors: { communicate: communicateMachine },
  actions: {
    noteList: assign({ list: (_, views: CommunicateOutput) => merged(statusCell, views).seen }),
    flip: ({ context: { scope, list }, self }) => flip(self, scope, chanceOfHigh(list.length)),
    notePriority: assign({ priority: ({ event }) => event.priority }),
  },
  guards: {
    isLowWithRival: ({ context }, views: CommunicateOutput) =>
      context.priority === 'low' && hasRival(merged(statusCell, views)),
  },
}).createMachine({
  id: 'heterogeneousPoisonPill',
  context: ({ input }) => ({ ...input, list: [], priority: null }),
  initial: 'committing',
  states: {
    committing: {
      description: 'Take the pill: tell a quorum that I am about to flip.',
      invoke: {
        id: 'commit',
        src: 'communicate',
        input: ({ context: { scope, round } }) => propagate(scope, statusCell, commitment(scope), round),
        onDone: 'counting',
      },
    },
    counting: {
      description: 'Ask a quorum who else has committed.',
      invoke: {
        id: 'count',
        src: 'communicate',
        input: ({ context: { scope, round } }) => collect(scope, statusCell, round),
        onDone: { target: 'flipping', actions: { type: 'noteList', params: ({ event }) => event.output } },
      },
    },
    flipping: { entry: 'flip', on: { flipped: { target: 'announcing', actions: 'notePriority' } } },
    announcing: {
      description: 'Tell a quorum my priority and whom I saw.',
      invoke: {
        id: 'announce',
        src: 'communicate',
        input: ({ context: { scope, round, priority, list } }) =>
          propagate(scope, statusCell, announcement(scope, priority, list), round),
        onDone: 'collecting',
      },
    },
    collecting: {
      description: 'Ask a quorum about the others, and about those whom they saw.',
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

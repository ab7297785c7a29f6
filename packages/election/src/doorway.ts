import {
  type CommunicateOutput,
  collect,
  communicateMachine,
  merged,
  propagate,
  type Scope,
} from '@xstate-elect/communicate';
import { assign, setup } from 'xstate';
import { doorCell } from './ballots';

type Outcome = 'lose' | 'proceed';

/** Turns away whoever starts after someone has passed, so that nobody loses before the winner has started. */
export const doorwayMachine = setup({
  types: {} as { input: { scope: Scope }; context: { scope: Scope; wasClosed: boolean }; output: Outcome },
  actors: { communicate: communicateMachine },
  actions: { noteDoor: assign({ wasClosed: (_, views: CommunicateOutput) => merged(doorCell, views) }) },
  guards: { wasClosed: ({ context }) => context.wasClosed },
}).createMachine({
  id: 'doorway',
  context: ({ input }) => ({ scope: input.scope, wasClosed: false }),
  initial: 'looking',
  states: {
    looking: {
      description: 'Ask a quorum whether the door is closed.',
      invoke: {
        id: 'look',
        src: 'communicate',
        input: ({ context }) => collect(context.scope, doorCell),
        onDone: { target: 'closing', actions: { type: 'noteDoor', params: ({ event }) => event.output } },
      },
    },
    closing: {
      description: 'Close it at a quorum. A loser does too: it may have seen a write that reached one replica.',
      invoke: {
        id: 'close',
        src: 'communicate',
        input: ({ context }) => propagate(context.scope, doorCell, true),
        onDone: [{ guard: 'wasClosed', target: 'lost' }, { target: 'passed' }],
      },
    },
    lost: { type: 'final', output: 'lose' },
    passed: { type: 'final', output: 'proceed' },
  },
  output: ({ event }) => event.output as Outcome,
});

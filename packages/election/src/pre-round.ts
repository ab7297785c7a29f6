import {
  type CommunicateOutput,
  collect,
  communicateMachine,
  extend,
  merged,
  propagate,
  type Scope,
  type Stamp,
} from '@xstate-elect/communicate';
import { assign, setup } from 'xstate';
import { roundsCell } from './ballots';
import { type Decision, ending } from './decision';

export interface Input {
  readonly scope: Scope;
  readonly round: number;
}

/** The paper leaves the maximum over nobody open. It is 0, so a lone participant wins in round 2. */
const furthestOther = (views: CommunicateOutput, me: string): number =>
  merged(roundsCell, views).find(([ticket]) => ticket !== me)?.[1] ?? 0;

/** Compares rounds: whoever trails anyone loses, and whoever is two clear of the rest wins. */
export const preRoundMachine = setup({
  types: {} as { input: Input; context: Input & { rival: number; at: Stamp | null }; output: Decision },
  actors: { communicate: communicateMachine },
  actions: {
    noteRival: assign(({ context }, views: CommunicateOutput) => ({
      rival: furthestOther(views, context.scope.ticket),
      at: views.at,
    })),
  },
  guards: {
    followsPaper: ({ context }) => context.scope.protocol === 'paper',
    isBehind: ({ context }) => context.round < context.rival,
    // A rival that is one behind may have finished that round without seeing me in this one.
    isTwoAhead: ({ context }) => context.rival < context.round - 1,
  },
}).createMachine({
  id: 'preRound',
  context: ({ input }) => extend(input, { rival: 0, at: null }),
  initial: 'arriving',
  states: {
    arriving: { always: [{ guard: 'followsPaper', target: 'announcing' }, { target: 'exchanging' }] },
    // One call can do for two here. Of any two participants, one comes second at a replica that both hear from.
    exchanging: {
      description: "Write my round at a quorum, and read the others' as I do.",
      invoke: {
        id: 'exchange',
        src: 'communicate',
        input: ({ context: { scope, round } }) => ({
          scope,
          body: { slot: roundsCell.name, put: [[scope.ticket, round]], read: true },
        }),
        onDone: { target: 'comparing', actions: { type: 'noteRival', params: ({ event }) => event.output } },
      },
    },
    announcing: {
      description: 'Write my round at a quorum.',
      invoke: {
        id: 'announce',
        src: 'communicate',
        input: ({ context: { scope, round } }) => propagate(scope, roundsCell, [[scope.ticket, round]]),
        onDone: 'collecting',
      },
    },
    collecting: {
      description: "Read the others' rounds from a quorum.",
      invoke: {
        id: 'collect',
        src: 'communicate',
        input: ({ context }) => collect(context.scope, roundsCell),
        onDone: { target: 'comparing', actions: { type: 'noteRival', params: ({ event }) => event.output } },
      },
    },
    comparing: {
      always: [{ guard: 'isBehind', target: 'lost' }, { guard: 'isTwoAhead', target: 'won' }, { target: 'undecided' }],
    },
    won: ending('win'),
    lost: ending('lose'),
    undecided: ending('proceed'),
  },
  output: ({ event }) => event.output as Decision,
});

import {
  type CommunicateOutput,
  collect,
  communicateMachine,
  merged,
  propagate,
  type Scope,
} from '@xstate-elect/communicate';
import { doorwayMachine } from '@xstate-elect/election';
import { roundsCell } from '@xstate-elect/election/ballots';
import { type Flipped, flip } from '@xstate-elect/poison-pill/status';
import { assign, setup } from 'xstate';

/** Who I say should win the match. */
const STANCES = ['none', 'me', 'you', 'choosing'] as const;
type Stance = (typeof STANCES)[number];

export interface TournamentInput {
  readonly scope: Scope;
  /** This participant's own leaf, from 0 to `leaves - 1`. */
  readonly leaf: number;
  readonly leaves: number;
}

export interface Context extends TournamentInput {
  /** The node of the tree whose match I am playing. The root is 1. */
  readonly node: number;
  /** My latest word and my rival's. A word is a stance and a count, so that the later one is the larger. */
  readonly mine: number;
  readonly theirs: number;
}

const stanceOf = (word: number): Stance => STANCES[word % STANCES.length] as Stance;

const wordAfter = (word: number, stance: Stance): number =>
  word - (word % STANCES.length) + STANCES.length + STANCES.indexOf(stance);

const matchOf = ({ scope, node }: Context): Scope => ({ ...scope, key: `${node}:${scope.key}` });

/**
 * For comparison only: a doorway, and then a binary tree of matches for two. In a match both say "me", and toss coins
 * for as long as they say the same, which is far cheaper for two than rounds of pills.
 */
export const tournamentMachine = setup({
  types: {} as { input: TournamentInput; context: Context; events: Flipped; output: { won: boolean } },
  actors: { doorway: doorwayMachine, communicate: communicateMachine },
  actions: {
    climb: assign({ node: ({ context }) => context.node >> 1, mine: 0, theirs: 0 }),
    take: assign({ mine: ({ context }, stance: Stance) => wordAfter(context.mine, stance) }),
    noteRival: assign({
      theirs: ({ context: { scope, theirs } }, views: CommunicateOutput) =>
        Math.max(theirs, merged(roundsCell, views).find(([ticket]) => ticket !== scope.ticket)?.[1] ?? 0),
    }),
    flip: ({ context, self }) => flip(self, context.scope, 1 / 2),
  },
  guards: {
    wasTurnedAway: (_, outcome: string) => outcome === 'lose',
    isAtRoot: ({ context }) => context.node === 1,
    bothSayTheSame: ({ context }) => stanceOf(context.mine) === stanceOf(context.theirs),
    iSay: ({ context }, stance: Stance) => stanceOf(context.mine) === stance,
    rivalSays: ({ context }, stance: Stance) => stanceOf(context.theirs) === stance,
    isHigh: ({ event }) => event.priority === 'high',
  },
}).createMachine({
  id: 'tournament',
  context: ({ input }) => ({
    ...input,
    node: 2 ** Math.ceil(Math.log2(input.leaves)) + input.leaf,
    mine: 0,
    theirs: 0,
  }),
  initial: 'inDoorway',
  states: {
    inDoorway: {
      invoke: {
        id: 'doorway',
        src: 'doorway',
        input: ({ context: { scope } }) => ({ scope }),
        onDone: [
          { guard: { type: 'wasTurnedAway', params: ({ event }) => event.output }, target: 'lost' },
          { target: 'climbing' },
        ],
      },
    },
    climbing: {
      always: [
        { guard: 'isAtRoot', target: 'won' },
        { target: 'saying', actions: ['climb', { type: 'take', params: 'me' }] },
      ],
    },
    saying: {
      invoke: {
        id: 'say',
        src: 'communicate',
        input: ({ context }) => propagate(matchOf(context), roundsCell, [[context.scope.ticket, context.mine]]),
        onDone: 'listening',
      },
    },
    listening: {
      invoke: {
        id: 'listen',
        src: 'communicate',
        input: ({ context }) => collect(matchOf(context), roundsCell),
        onDone: [
          {
            guard: { type: 'iSay', params: 'choosing' },
            target: 'choosing',
            actions: { type: 'noteRival', params: ({ event }) => event.output },
          },
          { target: 'comparing', actions: { type: 'noteRival', params: ({ event }) => event.output } },
        ],
      },
    },
    comparing: {
      always: [
        { guard: 'bothSayTheSame', target: 'saying', actions: { type: 'take', params: 'choosing' } },
        { guard: { type: 'iSay', params: 'me' }, target: 'climbing' },
        { target: 'lost' },
      ],
    },
    choosing: {
      always: [
        { guard: 'bothSayTheSame', target: 'flipping' },
        { guard: { type: 'rivalSays', params: 'you' }, target: 'saying', actions: { type: 'take', params: 'me' } },
        { target: 'saying', actions: { type: 'take', params: 'you' } },
      ],
    },
    flipping: {
      entry: 'flip',
      on: {
        flipped: [
          { guard: 'isHigh', target: 'saying', actions: { type: 'take', params: 'me' } },
          { target: 'saying', actions: { type: 'take', params: 'you' } },
        ],
      },
    },
    won: { type: 'final', output: true },
    lost: { type: 'final', output: false },
  },
  output: ({ event }) => ({ won: event.output === true }),
});

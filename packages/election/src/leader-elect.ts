import type { Scope, Stamp } from '@xstate-elect/communicate';
import { heterogeneousPoisonPillMachine } from '@xstate-elect/poison-pill';
import { assign, setup } from 'xstate';
import type { Decision } from './decision';
import { doorwayMachine } from './doorway';
import { gateMachine } from './gate';
import { preRoundMachine } from './pre-round';

export type Verdict =
  /** `outright`: its one claim won, and was the first at every replica that answered. */
  { readonly won: true; readonly outright: boolean; readonly at: Stamp } | { readonly won: false };

export interface Context {
  readonly scope: Scope;
  /** 0 before the rounds. */
  readonly round: number;
  readonly at: Stamp | null;
}

/** The paper's LeaderElect. At most one ticket wins, and exactly one if none crashes. */
export const leaderElectMachine = setup({
  types: {} as { input: { scope: Scope }; context: Context; output: Verdict },
  actors: {
    doorway: doorwayMachine,
    gate: gateMachine,
    preRound: preRoundMachine,
    heterogeneousPoisonPill: heterogeneousPoisonPillMachine,
  },
  actions: {
    nextRound: assign({ round: ({ context }) => context.round + 1 }),
    noteTime: assign({ at: (_, { at }: Decision) => at }),
  },
  guards: {
    followsPaper: ({ context }) => context.scope.protocol === 'paper',
    hasWon: (_, { outcome }: Decision) => outcome === 'win',
    hasLost: (_, { outcome }: Decision) => outcome === 'lose',
    wasTurnedAway: (_, outcome: string) => outcome === 'lose',
    hasDied: (_, fate: string) => fate === 'die',
  },
}).createMachine({
  id: 'leaderElect',
  context: ({ input }) => ({ scope: input.scope, round: 0, at: null }),
  initial: 'arriving',
  states: {
    arriving: { always: [{ guard: 'followsPaper', target: 'inDoorway' }, { target: 'atGate' }] },
    inDoorway: {
      invoke: {
        id: 'doorway',
        src: 'doorway',
        input: ({ context: { scope } }) => ({ scope }),
        onDone: [
          { guard: { type: 'wasTurnedAway', params: ({ event }) => event.output }, target: 'lost' },
          { target: 'comparingRounds' },
        ],
      },
    },
    atGate: {
      invoke: {
        id: 'gate',
        src: 'gate',
        input: ({ context: { scope } }) => ({ scope }),
        onDone: [
          {
            guard: { type: 'hasWon', params: ({ event }) => event.output },
            target: 'won',
            actions: { type: 'noteTime', params: ({ event }) => event.output },
          },
          { guard: { type: 'hasLost', params: ({ event }) => event.output }, target: 'lost' },
          { target: 'comparingRounds' },
        ],
      },
    },
    comparingRounds: {
      entry: 'nextRound',
      invoke: {
        id: 'preRound',
        src: 'preRound',
        input: ({ context: { scope, round } }) => ({ scope, round }),
        onDone: [
          {
            guard: { type: 'hasWon', params: ({ event }) => event.output },
            target: 'won',
            actions: { type: 'noteTime', params: ({ event }) => event.output },
          },
          { guard: { type: 'hasLost', params: ({ event }) => event.output }, target: 'lost' },
          { target: 'sifting' },
        ],
      },
    },
    sifting: {
      invoke: {
        id: 'heterogeneousPoisonPill',
        src: 'heterogeneousPoisonPill',
        input: ({ context: { scope, round } }) => ({ scope, round }),
        onDone: [
          { guard: { type: 'hasDied', params: ({ event }) => event.output }, target: 'lost' },
          { target: 'comparingRounds' },
        ],
      },
    },
    won: { type: 'final' },
    lost: { type: 'final' },
  },
  output: ({ context: { round, at } }): Verdict => (at ? { won: true, outright: round === 0, at } : { won: false }),
});

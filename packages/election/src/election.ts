import { checkKey, refIn, type Scope, warnOfUnknown } from '@xstate-elect/communicate';
import {
  type AttachEvent,
  attachedIn,
  attachment,
  type ChildId,
  type Processor,
  runCall,
} from '@xstate-elect/processor';
import { failing } from '@xstate-elect/xstate-adapter';
import { assign, setup } from 'xstate';
import { leaderElectMachine, type Verdict } from './leader-elect';
import { beginOneOff, type OneOff, type OneOffInput, onProcessorEnd, scopeOf } from './one-off';
import { leaveTombstone, winnerIn } from './tombstone';

export interface ElectionInput extends OneOffInput {
  readonly key: string;
}

export interface ElectionResult {
  readonly won: boolean;
  /** The id of the winner's processor, where it is known. */
  readonly winner?: string;
}

export interface Context extends OneOff {
  readonly key: string;
  readonly winner: string | null;
}

const electionScope = (context: Context): Scope => scopeOf(context, 'election', context.key);

/** One election on one key, for any machine to invoke. A restored snapshot begins again with a new ticket. */
export const electionMachine = setup({
  types: {} as { input: ElectionInput; context: Context; events: AttachEvent; output: ElectionResult },
  actors: { attachment, leaderElect: leaderElectMachine },
  actions: {
    takeTicket: assign({ attached: ({ event }) => attachedIn(event) }),
    noteVictory: assign({ winner: ({ context }) => context.attached?.id ?? null }),
    noteWinner: assign({ winner: ({ event }) => winnerIn(event) ?? null }),
    leaveTombstone: ({ context, self }) => leaveTombstone(self, electionScope(context), context.winner ?? ''),
  },
  guards: {
    hasWon: (_, { won }: Verdict) => won,
    metTombstone: ({ event }) => winnerIn(event) !== undefined,
  },
}).createMachine({
  id: 'election',
  context: ({ input }) => ({
    key: checkKey('key', input?.key),
    ...beginOneOff('electionMachine', input, ['key']),
    winner: null,
  }),
  invoke: { id: 'attachment' as ChildId, src: 'attachment', input: ({ context }) => refIn(context) },
  on: { 'processor.attached': { target: '.electing', actions: 'takeTicket' }, ...onProcessorEnd },
  initial: 'joining',
  states: {
    joining: {},
    electing: {
      invoke: {
        id: 'leaderElect',
        src: 'leaderElect',
        input: ({ context }) => ({ scope: electionScope(context) }),
        onDone: [
          {
            guard: { type: 'hasWon', params: ({ event }) => event.output },
            target: 'won',
            actions: ['noteVictory', 'leaveTombstone'],
          },
          { target: 'lost' },
        ],
        onError: [
          {
            guard: 'metTombstone',
            target: 'lost',
            actions: 'noteWinner',
          },
          { target: 'failed' },
        ],
      },
    },
    won: { type: 'final', output: true },
    lost: { type: 'final', output: false },
    failed: failing,
  },
  output: ({ context: { winner }, event }) => ({ won: event.output === true, ...(winner !== null && { winner }) }),
});

export interface ElectOptions {
  readonly key: string;
  /** Past it the call rejects with `NoQuorumError`, and the outcome is unknown. 10 seconds by default. */
  readonly timeout?: number;
  readonly signal?: AbortSignal;
}

/** Of all who ever call this with one key, at most one wins. */
export function elect(processor: Processor, options: ElectOptions): Promise<ElectionResult> {
  const { key, timeout, signal }: Partial<ElectOptions> = options ?? {};
  warnOfUnknown('elect', options, ['key', 'timeout', 'signal']);
  return runCall(processor, electionMachine, 'election', { processor, key, timeout }, { signal });
}

import {
  type CommunicateOutput,
  collect,
  communicateMachine,
  merged,
  propagate,
  type Scope,
  type Stamp,
} from '@xstate-elect/communicate';
import { assign, setup } from 'xstate';
import { type Gate, gateCell } from './ballots';
import { type Decision, ending } from './decision';

export interface Context {
  readonly scope: Scope;
  /** What the last quorum showed, all views together. */
  readonly gate: Gate;
  readonly at: Stamp | null;
}

const isHopeful = ({ hopefuls }: Gate, ticket: string): boolean => hopefuls?.includes(ticket) ?? true;

const otherHopefuls = (gate: Gate, me: string): string[] =>
  gate.firsts.filter((ticket) => ticket !== me && isHopeful(gate, ticket));

const isOnlyFirst = ({ firsts }: Gate, ticket: string): boolean => firsts.length === 1 && firsts[0] === ticket;

/** The request with which a ticket claims to be first, and asks who was. */
export const claimOf = (ticket: string): object => ({
  slot: gateCell.name,
  put: { firsts: [ticket], hopefuls: null },
  read: true,
});

/** Whether a quorum's answers to that request make the ticket the winner. */
export const winsOutright = (ticket: string, views: CommunicateOutput): boolean =>
  isOnlyFirst(merged(gateCell, views), ticket);

/**
 * Takes the Doorway's place, and lets a lone caller win in one round trip. An outright winner is first at some
 * replica of every quorum and never removes itself from the hopefuls, so then nobody enters the rounds.
 */
export const gateMachine = setup({
  types: {} as { input: { scope: Scope }; context: Context; output: Decision },
  actors: { communicate: communicateMachine },
  actions: { noteGate: assign((_, views: CommunicateOutput) => ({ gate: merged(gateCell, views), at: views.at })) },
  guards: {
    isOnlyFirst: ({ context: { gate, scope } }) => isOnlyFirst(gate, scope.ticket),
    isLate: ({ context: { gate, scope } }) => !isHopeful(gate, scope.ticket),
    nobodyIsHopeful: ({ context: { gate } }) => gate.hopefuls?.length === 0,
  },
}).createMachine({
  id: 'gate',
  context: ({ input }) => ({ scope: input.scope, gate: gateCell.empty, at: null }),
  initial: 'claiming',
  states: {
    claiming: {
      description: 'Claim to be first, and ask a quorum who was.',
      invoke: {
        id: 'claim',
        src: 'communicate',
        input: ({ context: { scope } }) => ({ scope, body: claimOf(scope.ticket) }),
        onDone: { target: 'comparing', actions: { type: 'noteGate', params: ({ event }) => event.output } },
      },
    },
    comparing: {
      always: [
        { guard: 'isOnlyFirst', target: 'won' },
        { guard: 'isLate', target: 'conceding' },
        { target: 'narrowing' },
      ],
    },
    conceding: {
      description: 'I am late. Write back what I saw, so that whoever starts after me is late too.',
      invoke: {
        id: 'concede',
        src: 'communicate',
        input: ({ context: { scope, gate } }) => propagate(scope, gateCell, { firsts: [], hopefuls: gate.hopefuls }),
        onDone: 'lost',
      },
    },
    narrowing: {
      description: 'Only the other firsts that I saw can still win outright.',
      invoke: {
        id: 'narrow',
        src: 'communicate',
        input: ({ context: { scope, gate } }) =>
          propagate(scope, gateCell, { firsts: [], hopefuls: otherHopefuls(gate, scope.ticket) }),
        onDone: 'collecting',
      },
    },
    collecting: {
      description: 'Ask a quorum whether anyone still can.',
      invoke: {
        id: 'collect',
        src: 'communicate',
        input: ({ context }) => collect(context.scope, gateCell),
        onDone: { target: 'deciding', actions: { type: 'noteGate', params: ({ event }) => event.output } },
      },
    },
    deciding: { always: [{ guard: 'nobodyIsHopeful', target: 'entered' }, { target: 'lost' }] },
    won: ending('win'),
    lost: ending('lose'),
    entered: ending('proceed'),
  },
  output: ({ event }) => event.output as Decision,
});

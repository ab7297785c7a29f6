import {
  callerOf,
  communicateMachine,
  type Found,
  idsOf,
  type Scope,
  timer,
  timerFor,
} from '@xstate-elect/communicate';
import { afterStep } from '@xstate-elect/xstate-adapter';
import { assign, type EventObject, fromCallback, setup } from 'xstate';
import { type Polled, poll } from '../poll';

/** The effects that the statechart commands, and the facts that it goes by. */
export interface DiscoveryEffects {
  readonly knowsList: boolean;
  /** Takes the lists that the peers know, or says why none came. */
  hear(found: Found, polled: Polled): void;
  /** Whether it is the first of enough processors that are all empty. */
  mayFound(found: Found, polled: Polled): boolean;
  found(found: Found, polled: Polled): void;
  noteView(found: Found): void;
  settle(): void;
}

interface Input {
  readonly scope: Scope;
  readonly effects: DiscoveryEffects;
}

interface Context extends Input {
  readonly found: Found;
  /** How many looks in a row have led to no quorum. */
  readonly looks: number;
}

type Event =
  | ({ type: 'found' } & Found)
  | Polled
  | { type: 'pauseEnded' }
  | { type: 'listChanged' }
  | { type: 'quorumLost' }
  /** It has pledged to another founder. */
  | { type: 'pledged' };

const PATIENCE = 1000;
/** A transport answers `find` well within this. */
const FIND_TIMEOUT = 5000;

const find = fromCallback<EventObject, Scope>(({ input, self, sendBack }) =>
  callerOf(input, self).lists.find(({ peers, missing }) => sendBack({ type: 'found', peers, missing })),
);

/** How a processor with `join` finds its cluster, or founds it. It looks again whenever it has no quorum. */
export const discoveryMachine = setup({
  types: {} as { input: Input; context: Context; events: Event },
  actors: { find, poll, timer, communicate: communicateMachine },
  actions: {
    noteFound: assign(({ context: { looks }, event }) => ({ found: event as Found, looks: looks + 1 })),
    noteView: ({ context }) => context.effects.noteView(context.found),
    hear: ({ context: { effects, found }, event, self }) => afterStep(self, () => effects.hear(found, event as Polled)),
    found: ({ context: { effects, found }, event, self }) =>
      afterStep(self, () => effects.found(found, event as Polled)),
    settle: ({ context, self }) => afterStep(self, () => context.effects.settle()),
    resetLooks: assign({ looks: 0 }),
  },
  guards: {
    mayFound: ({ context: { effects, found }, event }) => effects.mayFound(found, event as Polled),
    knowsList: ({ context }) => context.effects.knowsList,
  },
}).createMachine({
  id: 'discovery',
  context: ({ input }) => ({ ...input, found: { peers: [], missing: [] }, looks: 0 }),
  initial: 'finding',
  states: {
    finding: {
      description: 'Ask the transport who is behind the names.',
      invoke: [
        { id: 'find', src: 'find', input: ({ context }) => context.scope },
        { id: 'timeout', src: 'timer', input: ({ context }) => timerFor(context.scope, 'pauseEnded', FIND_TIMEOUT) },
      ],
      on: { found: { target: 'greeting', actions: ['noteFound', 'noteView'] }, pauseEnded: 'pausing' },
    },
    greeting: {
      description: 'Ask each of them which cluster it knows.',
      invoke: {
        id: 'introduce',
        src: 'poll',
        input: ({ context: { scope, found } }) => ({
          scope,
          among: idsOf(found.peers),
          body: { op: 'introduce' },
          patience: PATIENCE,
        }),
      },
      on: {
        polled: [
          { guard: 'mayFound', target: 'pledging' },
          { guard: 'knowsList', target: 'checking', actions: 'hear' },
          { target: 'pausing', actions: 'hear' },
        ],
        pledged: 'pausing',
      },
    },
    pledging: {
      description:
        'All are empty. Ask again, and have each pledge that it sees the same peers and founds with no other.',
      invoke: {
        id: 'pledge',
        src: 'poll',
        input: ({ context: { scope, found } }) => ({
          scope,
          among: idsOf(found.peers),
          body: { op: 'introduce', view: idsOf(found.peers).sort() },
          patience: PATIENCE,
        }),
      },
      on: {
        polled: [
          { guard: 'mayFound', target: 'pausing', actions: 'found' },
          { target: 'pausing', actions: 'hear' },
        ],
        pledged: 'pausing',
      },
    },
    pausing: {
      invoke: {
        id: 'pause',
        src: 'timer',
        input: ({ context: { scope, looks } }) =>
          timerFor(scope, 'pauseEnded', Math.min(750, 50 * looks), { jitter: 100 }),
      },
      on: { pauseEnded: 'finding', listChanged: 'checking' },
    },
    checking: {
      description: 'Ask whether a quorum of the list votes.',
      invoke: {
        id: 'ping',
        src: 'communicate',
        input: ({ context: { scope } }) => ({ scope: { ...scope, timeout: PATIENCE }, body: { op: 'ping' } }),
        onDone: 'settled',
        onError: 'pausing',
      },
    },
    settled: { entry: ['resetLooks', 'settle'], on: { quorumLost: 'finding' } },
  },
});

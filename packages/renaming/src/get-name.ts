import {
  type CommunicateInput,
  type CommunicateOutput,
  checkKey,
  checkSize,
  communicateMachine,
  refIn,
  type Scope,
  union,
  warnOfUnknown,
} from '@xstate-elect/communicate';
import {
  beginOneOff,
  leaderElectMachine,
  leaveTombstone,
  type OneOff,
  type OneOffInput,
  onProcessorEnd,
  scopeOf,
  type Verdict,
  winnerIn,
} from '@xstate-elect/election';
import {
  type AttachEvent,
  attachedIn,
  attachment,
  type ChildId,
  type Processor,
  runCall,
} from '@xstate-elect/processor';
import { failing } from '@xstate-elect/xstate-adapter';
import { assign, raise, setup } from 'xstate';
import { type Drawn, drawName, hasFreeName, nameKey, namesIn, type Pool, PoolExhaustedError } from './pool';

export interface GetNameInput extends OneOffInput {
  readonly pool: string;
  readonly size: number;
}

export interface NameResult {
  /** From 0 to `size - 1`. */
  readonly name: number;
}

export interface Context extends OneOff, Pool {
  readonly pool: string;
  /** The name that I am trying for. */
  readonly name: number;
  readonly won: boolean;
}

type Event = AttachEvent | Drawn | { type: 'exhausted'; error: unknown };

const askPool = (context: Context, put?: readonly number[]): CommunicateInput => ({
  scope: scopeOf(context, 'pool', context.pool),
  body: { size: context.size, put },
});

const nameScope = (context: Context): Scope => scopeOf(context, 'name', nameKey(context.pool, context.name));

/** The paper's getName: try for a name that nobody is known to contend, until an election for one is won. */
export const getNameMachine = setup({
  types: {} as { input: GetNameInput; context: Context; events: Event; output: NameResult },
  actors: { attachment, communicate: communicateMachine, leaderElect: leaderElectMachine },
  actions: {
    takeTicket: assign({ attached: ({ event }) => attachedIn(event as AttachEvent), contended: [], won: false }),
    noteContended: assign({
      contended: ({ context }, { views }: CommunicateOutput) => namesIn(views as number[][], context.contended),
    }),
    draw: ({ context, self }) => drawName(self, context.attached ?? context, context),
    noteName: assign(({ context, event }) => {
      const { name } = event as Drawn;
      return { name, contended: union(context.contended, [name]) };
    }),
    noteVictory: assign({ won: true }),
    leaveTombstone: ({ context, self }) => leaveTombstone(self, nameScope(context), context.attached?.id ?? ''),
    giveUp: raise(({ context: { pool, size } }) => ({
      type: 'exhausted' as const,
      error: new PoolExhaustedError(pool, size),
    })),
  },
  guards: {
    hasFreeName: ({ context }) => hasFreeName(context),
    hasWon: (_, { won }: Verdict) => won,
    metTombstone: ({ event }) => winnerIn(event) !== undefined,
    ownsName: ({ context }) => context.won,
  },
}).createMachine({
  id: 'getName',
  context: ({ input }) => ({
    pool: checkKey('pool', input?.pool),
    size: checkSize(input.size),
    ...beginOneOff('getNameMachine', input, ['pool', 'size']),
    contended: [],
    name: 0,
    won: false,
  }),
  invoke: { id: 'attachment' as ChildId, src: 'attachment', input: ({ context }) => refIn(context) },
  on: { 'processor.attached': { target: '.collecting', actions: 'takeTicket' }, ...onProcessorEnd },
  initial: 'joining',
  states: {
    joining: {},
    collecting: {
      description: 'Ask a quorum which names are contended.',
      invoke: {
        id: 'collect',
        src: 'communicate',
        input: ({ context }) => askPool(context),
        onDone: { target: 'spreading', actions: { type: 'noteContended', params: ({ event }) => event.output } },
        onError: 'failed',
      },
    },
    spreading: {
      description: 'Pass on what I have learned.',
      invoke: {
        id: 'spread',
        src: 'communicate',
        input: ({ context }) => askPool(context, context.contended),
        onDone: [{ guard: 'hasFreeName', target: 'drawing' }, { target: 'exhausted' }],
        onError: 'failed',
      },
    },
    drawing: { entry: 'draw', on: { drawn: { target: 'competing', actions: 'noteName' } } },
    competing: {
      invoke: {
        id: 'leaderElect',
        src: 'leaderElect',
        input: ({ context }) => ({ scope: nameScope(context) }),
        onDone: [
          {
            guard: { type: 'hasWon', params: ({ event }) => event.output },
            target: 'marking',
            actions: ['noteVictory', 'leaveTombstone'],
          },
          { target: 'marking' },
        ],
        onError: [{ guard: 'metTombstone', target: 'marking' }, { target: 'failed' }],
      },
    },
    marking: {
      description: 'Tell a quorum that this name is contended.',
      invoke: {
        id: 'mark',
        src: 'communicate',
        input: ({ context }) => askPool(context, [context.name]),
        onDone: [{ guard: 'ownsName', target: 'named' }, { target: 'collecting' }],
        onError: 'failed',
      },
    },
    exhausted: { entry: 'giveUp', on: { exhausted: 'failed' } },
    named: { type: 'final' },
    failed: failing,
  },
  output: ({ context: { name } }) => ({ name }),
});

export interface GetNameOptions {
  readonly pool: string;
  /** Every caller of one pool must give the same. */
  readonly size: number;
  /** Past it the call rejects with `NoQuorumError`, and a name may have been used up. 10 seconds by default. */
  readonly timeout?: number;
  readonly signal?: AbortSignal;
}

/** Takes a number that no other caller of this pool ever gets. Rejects with `PoolExhaustedError` if none is left. */
export function getName(processor: Processor, options: GetNameOptions): Promise<NameResult> {
  const { pool, size, timeout, signal }: Partial<GetNameOptions> = options ?? {};
  warnOfUnknown('getName', options, ['pool', 'size', 'timeout', 'signal']);
  return runCall(processor, getNameMachine, 'getName', { processor, pool, size, timeout }, { signal });
}

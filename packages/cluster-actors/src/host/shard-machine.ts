import { type Found, highestFound, type ReadRequest, type WriteRequest, type Written } from '@xstate-elect/checkpoint';
import {
  type CommunicateOutput,
  communicateMachine,
  extend,
  type Scope,
  timer,
  timerFor,
} from '@xstate-elect/communicate';
import { afterStep, errorIn } from '@xstate-elect/xstate-adapter';
import { setup } from 'xstate';

/** What the statechart asks of its shard, and commands. */
export interface ShardEffects {
  readonly hasReads: boolean;
  readonly hasWrites: boolean;
  readonly hasMarkers: boolean;
  beginRead(): ReadRequest;
  finishRead(found: Found): void;
  beginWrite(): WriteRequest;
  finishWrite(isFull: boolean): void;
  /** Wakes entities that are nearly due, and lets idle ones go. */
  tidy(): void;
  beginConfirming(): WriteRequest;
  finishConfirming(): void;
  end(error?: unknown): void;
}

export interface ShardInput {
  /** Its key is the shard's fence. */
  readonly scope: Scope;
  readonly effects: ShardEffects;
  readonly tidyPeriod: number;
  readonly grace: number;
}

type Event = { type: 'work' | 'tookOver' | 'tick' | 'handOver' | 'handedOver' | 'overdue' | 'lapsed' };

const CONFIRM_TIMEOUT = 2000;

const outputOf = ({ event }: { event: { output: CommunicateOutput } }): CommunicateOutput => event.output;

const reading = {
  id: 'read',
  src: 'communicate',
  input: ({ context: { scope, effects } }: { context: ShardInput }) => ({ scope, body: effects.beginRead() }),
  onError: '#shard.failed',
} as const;

/** One term of one shard on its host. Every read and write raises the fence, and a declined one ends the term. */
export const shardMachine = setup({
  types: {} as { input: ShardInput; context: ShardInput; events: Event },
  actors: { communicate: communicateMachine, timer },
  actions: {
    load: ({ context, self }, { views }: CommunicateOutput) =>
      afterStep(self, () => context.effects.finishRead(highestFound(views as Found[]))),
    answer: ({ context, self }, { views }: CommunicateOutput) =>
      afterStep(self, () => context.effects.finishWrite((views as Written[]).some(({ isFull }) => isFull))),
    tidy: ({ context, self }) => afterStep(self, () => context.effects.tidy()),
    allowPurge: ({ context, self }) => afterStep(self, () => context.effects.finishConfirming()),
    end: ({ context, event, self }) => afterStep(self, () => context.effects.end(errorIn(event))),
  },
  guards: {
    isCopied: (_, { views }: CommunicateOutput) => (views as readonly Written[]).some(({ isCopied }) => isCopied),
    hasReads: ({ context }) => context.effects.hasReads,
    hasWrites: ({ context }) => context.effects.hasWrites,
    hasMarkers: ({ context }) => context.effects.hasMarkers,
  },
}).createMachine({
  id: 'shard',
  context: ({ input }) => input,
  on: { lapsed: '.ended' },
  initial: 'takingOver',
  states: {
    takingOver: {
      description: "Fence off the last leader, and read the singleton or the index of the entities' due times.",
      invoke: { ...reading, onDone: { actions: { type: 'load', params: outputOf } } },
      on: {
        work: { guard: 'hasReads', target: 'takingOver', reenter: true },
        tookOver: 'serving',
        handOver: 'ended',
      },
    },
    serving: {
      type: 'parallel',
      states: {
        loading: {
          initial: 'idle',
          states: {
            idle: { on: { work: { guard: 'hasReads', target: 'reading' } } },
            reading: {
              description: "Take the highest of a quorum's checkpoints. Each is written back before it is shown.",
              invoke: { ...reading, onDone: { target: 'idle', actions: { type: 'load', params: outputOf } } },
            },
          },
        },
        storing: {
          initial: 'idle',
          states: {
            idle: { on: { work: { guard: 'hasWrites', target: 'writing' } } },
            writing: {
              description: 'Store every step that is ready. Answers, snapshots and emitted events leave only then.',
              invoke: {
                id: 'write',
                src: 'communicate',
                input: ({ context: { scope, effects } }) => ({ scope, body: effects.beginWrite() }),
                onDone: { target: 'idle', actions: { type: 'answer', params: outputOf } },
                onError: '#shard.failed',
              },
            },
          },
        },
        tidying: {
          description: 'Wake the entities that are nearly due, and let idle ones go.',
          initial: 'waiting',
          states: {
            waiting: {
              entry: 'tidy',
              invoke: {
                id: 'tick',
                src: 'timer',
                input: ({ context }) => timerFor(context.scope, 'tick', context.tidyPeriod),
              },
              on: { tick: { target: 'waiting', reenter: true } },
            },
          },
        },
        purging: {
          initial: 'idle',
          states: {
            idle: { on: { tick: { guard: 'hasMarkers', target: 'confirming' } } },
            confirming: {
              description: 'A marker may be purged only once every replica has it in place of what was deleted.',
              invoke: {
                id: 'confirm',
                src: 'communicate',
                input: ({ context: { scope, effects } }) => ({
                  scope: extend(scope, { timeout: CONFIRM_TIMEOUT }),
                  body: effects.beginConfirming(),
                  need: 'all',
                }),
                onDone: [
                  { guard: { type: 'isCopied', params: ({ event }) => event.output }, target: 'idle' },
                  { target: 'idle', actions: 'allowPurge' },
                ],
                onError: 'idle',
              },
            },
          },
        },
        tenure: {
          initial: 'holding',
          states: {
            holding: { on: { handOver: 'handingOver' } },
            handingOver: {
              description: 'Take no new events. Store and answer those that have been applied.',
              invoke: {
                id: 'grace',
                src: 'timer',
                input: ({ context }) => timerFor(context.scope, 'overdue', context.grace),
              },
              on: { handedOver: '#shard.ended', overdue: '#shard.ended' },
            },
          },
        },
      },
    },
    failed: {
      description: 'A later leader has raised the fence, or the replicas refuse.',
      type: 'final',
      entry: 'end',
    },
    ended: { type: 'final', entry: 'end' },
  },
});

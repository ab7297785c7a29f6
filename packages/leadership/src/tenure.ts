import {
  type CommunicateOutput,
  communicateMachine,
  elapsed,
  extend,
  ownEvent,
  type Scope,
  type Stamp,
  timer,
  timerFor,
} from '@xstate-elect/communicate';
import type { ChildId } from '@xstate-elect/processor';
import { parentOf } from '@xstate-elect/xstate-adapter';
import { assign, enqueueActions, sendTo, setup } from 'xstate';
import { isUsable, type LeaseTiming, restBeforeRenewal, usableFor } from './timing';

export interface TenureInput extends LeaseTiming {
  readonly scope: Scope;
  /** The leader's request to renew. */
  readonly renewal: object;
  /** When the request that a quorum last granted was first sent. The lease counts from then. */
  readonly from: Stamp;
  readonly at: Stamp;
}

export interface Renewed {
  readonly type: 'renewed';
  readonly from: Stamp;
}

const restOf = (context: TenureInput): number => restBeforeRenewal(context, context.from, context.at);

/** Keeps a lease alive, and ends when it is no longer usable. Nothing brings it back after that. */
export const tenureMachine = setup({
  types: {} as { input: TenureInput; context: TenureInput; events: { type: 'due'; at: Stamp } | { type: 'orphaned' } },
  actors: { communicate: communicateMachine, timer },
  actions: {
    noteAsking: assign({ at: ({ context, event }) => (event.type === 'due' ? event.at : context.at) }),
    noteRenewal: assign(({ context }, { at }: CommunicateOutput) => ({ from: context.at, at })),
    restAgain: sendTo('rest', ({ context }) => ({ type: 'rewind', delay: restOf(context) })),
    tellParent: enqueueActions(({ context: { from }, enqueue, self }) => {
      const parent = parentOf(self);
      if (parent) enqueue.sendTo(parent, ownEvent<Renewed>({ type: 'renewed', from }));
    }),
  },
  guards: {
    isStillUsable: ({ context, event }) => event.type === 'due' && isUsable(context, context.from, event.at),
    cameInTime: ({ context }, { at }: CommunicateOutput) => isUsable(context, context.from, at),
  },
}).createMachine({
  id: 'tenure',
  context: ({ input }) => input,
  // One timer for all its rests: a new actor for each would be a large share of what a held lease costs.
  invoke: {
    id: 'rest' as ChildId,
    src: 'timer',
    input: ({ context }) => timerFor(context.scope, 'due', restOf(context)),
  },
  initial: 'resting',
  states: {
    resting: {
      on: {
        due: [{ guard: 'isStillUsable', target: 'renewing', actions: 'noteAsking' }, { target: 'lapsed' }],
        orphaned: 'lapsed',
      },
    },
    renewing: {
      description: 'Ask until a quorum has extended its grants, or the lease is no longer usable.',
      invoke: {
        id: 'renew',
        src: 'communicate',
        input: ({ context }) => {
          const { scope, renewal, from, at } = context;
          const usable = usableFor(context);
          const deadline = at.mono + usable - elapsed(from, at);
          const timing = { deadline, wallDeadline: from.wall + usable, pace: usable / 12 };
          return { scope: extend(scope, timing), body: renewal, insist: true };
        },
        onDone: [
          {
            guard: { type: 'cameInTime', params: ({ event }) => event.output },
            target: 'resting',
            actions: [{ type: 'noteRenewal', params: ({ event }) => event.output }, 'restAgain', 'tellParent'],
          },
          { target: 'lapsed' },
        ],
        onError: 'lapsed',
      },
    },
    lapsed: { type: 'final' },
  },
});

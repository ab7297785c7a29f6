import {
  type CommunicateOutput,
  communicateMachine,
  elapsed,
  extend,
  type Scope,
  type Stamp,
} from '@xstate-elect/communicate';
import { assign, emit, setup } from 'xstate';
import { isUsable, type LeaseTiming, usableFor } from '../timing';

export interface TenureInput extends LeaseTiming {
  readonly scope: Scope;
  /** The request that renews the leases. */
  readonly renewal: object;
  /** When the request that a quorum last granted was first sent. The oldest of the leases counts from then. */
  readonly from: Stamp;
  readonly at: Stamp;
}

/** It is time to renew. Leases come and go between renewals, so it says what to ask for. */
export type Due = { readonly type: 'due' } & Omit<TenureInput, keyof LeaseTiming>;

export type Renewed = { readonly type: 'renewed' } & CommunicateOutput;

/** Keeps leases of one length alive, and ends when the oldest is no longer usable. Nothing brings it back after that. */
export const tenureMachine = setup({
  types: {} as { input: TenureInput; context: TenureInput; events: Due; emitted: Renewed },
  actors: { communicate: communicateMachine },
  actions: {
    noteAsking: assign(({ event: { scope, renewal, from, at } }) => ({ scope, renewal, from, at })),
    tellRoll: emit((_, output: CommunicateOutput) => ({ type: 'renewed' as const, ...output })),
  },
  guards: {
    isStillUsable: ({ context, event }) => isUsable(context, event.from, event.at),
    cameInTime: ({ context }, { at }: CommunicateOutput) => isUsable(context, context.from, at),
  },
}).createMachine({
  id: 'tenure',
  context: ({ input }) => input,
  initial: 'resting',
  states: {
    resting: {
      on: { due: [{ guard: 'isStillUsable', target: 'renewing', actions: 'noteAsking' }, { target: 'lapsed' }] },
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
          const timing = { deadline, wallDeadline: from.wall + usable, pace: usable / 12, isUrgent: true };
          return { scope: extend(scope, timing), body: renewal, insist: true };
        },
        onDone: [
          {
            guard: { type: 'cameInTime', params: ({ event }) => event.output },
            target: 'resting',
            actions: { type: 'tellRoll', params: ({ event }) => event.output },
          },
          { target: 'lapsed' },
        ],
        onError: 'lapsed',
      },
    },
    lapsed: { type: 'final' },
  },
});

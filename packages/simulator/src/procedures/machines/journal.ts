import { onceStored } from '@xstate-elect/cluster-actors/host/when-stored';
import { type AnyStateMachine, assign, enqueueActions, setup } from 'xstate';
import { timerOf } from '../../check/actor-history';
import type { UntimedEvent } from '../../history';

export interface JournalInput {
  readonly id: string;
}

export interface AddEvent {
  readonly type: 'add';
  readonly request: string;
  /** Sets a timer of this many milliseconds. */
  readonly timer?: number;
  /** The step throws if the journal's length is odd, so an event that was refused once might be applied later. */
  readonly isFragile?: boolean;
  /** The step waits until it is stored, as `whenStored` does, and then shows its state. */
  readonly waits?: boolean;
}

export interface JournalContext extends JournalInput {
  readonly applied: readonly string[];
}

export type Recorder = (event: UntimedEvent) => void;

/** A machine whose state is the list of all that it has applied, which is what the checker judges. */
export const journalMachine = setup({
  types: {} as {
    input: JournalInput;
    context: JournalContext;
    events: AddEvent | { type: 'fire'; request: string };
  },
  actions: { record: (_, entry: UntimedEvent) => void entry, showOnceStored: () => undefined },
}).createMachine({
  id: 'journal',
  context: ({ input }) => ({ id: input.id, applied: [] }),
  on: {
    add: {
      actions: enqueueActions(({ context: { applied }, event: { request, timer, isFragile, waits }, enqueue }) => {
        if (isFragile && applied.length % 2 === 1) throw new Error('the journal refuses it');
        enqueue.assign({ applied: [...applied, request] });
        if (timer !== undefined) enqueue.raise({ type: 'fire', request }, { delay: timer });
        if (waits) enqueue('showOnceStored');
      }),
    },
    fire: {
      actions: [
        assign({ applied: ({ context, event }) => [...context.applied, timerOf(event.request)] }),
        { type: 'record', params: ({ event }) => ({ type: 'fired', request: event.request }) },
        'showOnceStored',
      ],
    },
  },
});

export const journalFor = (record: Recorder): AnyStateMachine =>
  journalMachine.provide({
    actions: {
      record: (_, event) => record(event),
      showOnceStored: ({ context: { id, applied }, self }) =>
        onceStored(self, { resolve: () => record({ type: 'shown', actor: id, applied }), reject: () => undefined }),
    },
  });

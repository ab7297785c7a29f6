import { assign, createMachine, emit } from 'xstate';

/** Keeps every number that it is given, so that a lost, doubled or overtaken event shows. */
export const list = createMachine({
  context: ({ input }) => ({ id: input?.id, items: input?.items ?? [] }),
  initial: 'open',
  states: {
    open: {
      tags: 'taking',
      on: {
        add: {
          actions: [
            assign({ items: ({ context, event }) => [...context.items, event.item] }),
            emit(({ event }) => ({ type: 'added', item: event.item })),
          ],
        },
        fail: {
          actions: [
            assign({ items: ['spoilt'] }),
            emit({ type: 'spoilt' }),
            () => {
              throw new Error('no such thing');
            },
          ],
        },
        date: { actions: assign({ items: () => [new Date(0)] }) },
        grow: { actions: assign({ items: ({ event }) => ['x'.repeat(event.length)] }) },
        close: 'closed',
      },
    },
    closed: { type: 'final' },
  },
  output: ({ context }) => context.items,
});

export const add = (item) => ({ type: 'add', item });

/** Rings once, `delay` after it is set. */
export const alarm = createMachine(
  {
    context: { rings: 0, delay: 0 },
    initial: 'off',
    states: {
      off: { on: { set: { target: 'set', actions: assign({ delay: ({ event }) => event.delay }) } } },
      set: {
        after: { delay: { target: 'off', actions: assign({ rings: ({ context }) => context.rings + 1 }) } },
        on: { unset: 'off' },
      },
    },
  },
  { delays: { delay: ({ context }) => context.delay } },
);

export const range = (length) => Array.from({ length }, (_, at) => at);

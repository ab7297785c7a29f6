import { assign, createActor, createMachine } from 'xstate';
import { startTabProcessor } from '../../../xstate-elect/src/browser';
import { ask, singleton } from '../../../xstate-elect/src/index';

const list = createMachine({
  context: { items: [] },
  on: { add: { actions: assign({ items: ({ context, event }) => [...context.items, event.item] }) } },
});

const processor = startTabProcessor();
// No test waits as long as this lease, so a hand-over does not come of its running out.
const actor = createActor(singleton(list), { input: { processor, key: 'list', lease: 600_000 } }).start();

Object.assign(globalThis, {
  /** Resolves with the items once this one is stored. */
  add: async (item) => (await ask(actor, { type: 'add', item }, { timeout: 60_000 })).context.items,
  look() {
    const { state, leader } = actor.getSnapshot();
    return {
      items: state?.context.items,
      token: leader?.token,
      isHost: leader?.id === processor.getSnapshot().context.id,
    };
  },
});

import { useActor, useActorRef, useSelector } from '@xstate/react';
import { StrictMode, useEffect } from 'react';
import { createRoot } from 'react-dom/client';
import { assign, createActor, createMachine, emit, fromCallback } from 'xstate';
import { ask, singleton } from 'xstate-elect';
import { startTabProcessor } from 'xstate-elect/browser';

const processor = startTabProcessor();
const page = Object.assign(globalThis, { ask, running: 0, heard: [], commits: [], actor: undefined });

const list = singleton(
  createMachine({
    context: { items: [] },
    invoke: {
      src: fromCallback(() => {
        page.running++;
        return () => page.running--;
      }),
    },
    on: {
      add: {
        actions: [
          assign({ items: ({ context, event }) => [...context.items, event.item] }),
          emit(({ event }) => ({ type: 'added', item: event.item })),
        ],
      },
    },
  }),
);

// No test waits out this lease.
const input = { processor, key: 'list', lease: 600_000 };
const textOf = ({ state, leader }) =>
  state && leader ? `${leader.id === processor.id ? 'hosts' : 'follows'} [${state.context.items}]` : 'waits';

function useShown(actor, text) {
  useEffect(() => {
    page.actor = actor;
    return actor.on('added', ({ item }) => page.heard.push(item)).unsubscribe;
  }, [actor]);
  useEffect(() => void page.commits.push(text));
  return text;
}

function WithUseActor() {
  const [snapshot, , actor] = useActor(list, { input });
  return useShown(actor, textOf(snapshot));
}

const Selected = ({ actor }) => useShown(actor, useSelector(actor, textOf));
const WithUseActorRef = () => <Selected actor={useActorRef(list, { input })} />;

const views = {
  useActor: () => <WithUseActor />,
  useActorRef: () => <WithUseActorRef />,
  createActor: () => <Selected actor={createActor(list, { input }).start()} />,
};
const root = createRoot(document.getElementById('root'));

page.show = (view) => root.render(<StrictMode>{views[view]?.()}</StrictMode>);

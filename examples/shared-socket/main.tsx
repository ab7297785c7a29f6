import React from 'react';
import { createRoot } from 'react-dom/client';
import { createActor } from 'xstate';
import { singleton } from 'xstate-elect';
import { startTabProcessor } from 'xstate-elect/browser';
import { chat } from './chat.js';

const url = `ws://127.0.0.1:${Number(new URLSearchParams(location.search).get('port') ?? 8787)}`;
const id = crypto.randomUUID();
const processor = startTabProcessor({ id });
const actor = createActor(singleton(chat), { input: { processor, key: url, input: { url } } }).start();

// With @xstate/react, `useSelector(actor, …)` does this.
const subscribe = (onChange: () => void) => actor.subscribe(onChange).unsubscribe;

function Chat() {
  const { state, leader } = React.useSyncExternalStore(subscribe, () => actor.getSnapshot());
  return (
    <main>
      <h1>{leader?.id === id ? 'This tab holds the socket' : 'This tab shares the socket'}</h1>
      <form action={(form) => actor.send({ type: 'say', text: String(form.get('text')) })}>
        <input name="text" aria-label="Message" maxLength={1000} required />
        <button type="submit" disabled={state?.matches('offline')}>
          Send
        </button>
      </form>
      <pre>{state?.context.messages.join('\n')}</pre>
    </main>
  );
}

createRoot(document.getElementById('root') as HTMLElement).render(
  <React.StrictMode>
    <Chat />
  </React.StrictMode>,
);

import React from 'react';
import { createRoot } from 'react-dom/client';
import { useSharedSocket } from './use-shared-socket.js';

const port = Number(new URLSearchParams(location.search).get('port') ?? 8787);

function Chat() {
  const { isLeader, messages, send } = useSharedSocket(`ws://127.0.0.1:${port}`);
  return (
    <main>
      <h1>{isLeader ? 'This tab holds the socket' : 'This tab shares the socket'}</h1>
      <form action={(form) => send(String(form.get('text')))}>
        <input name="text" aria-label="Message" required />
        <button type="submit">Send</button>
      </form>
      <pre>{messages.join('\n')}</pre>
    </main>
  );
}

createRoot(document.getElementById('root') as HTMLElement).render(
  <React.StrictMode>
    <Chat />
  </React.StrictMode>,
);

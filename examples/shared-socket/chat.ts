import { assign, forwardTo, fromCallback, setup } from 'xstate';

type Say = { type: 'say'; text: string };

// Each tab that takes the machine over starts this again, so it alone knows whether its socket is open yet.
const socket = fromCallback<Say, string>(({ input: url, receive, sendBack }) => {
  const socket = new WebSocket(url);
  const opened = new Promise((resolve) => socket.addEventListener('open', resolve));
  receive(({ text }) => opened.then(() => socket.send(text)));
  socket.onmessage = ({ data }) => sendBack({ type: 'heard', text: data });
  socket.onclose = () => sendBack({ type: 'dropped' });
  return () => socket.close();
});

export const chat = setup({
  types: {
    input: {} as { url: string },
    context: {} as { url: string; messages: string[] },
    events: {} as Say | { type: 'heard'; text: string } | { type: 'dropped' },
  },
  actors: { socket },
}).createMachine({
  context: ({ input }) => ({ url: input.url, messages: [] }),
  initial: 'online',
  states: {
    online: {
      invoke: { id: 'socket', src: 'socket', input: ({ context }) => context.url },
      on: {
        say: { actions: forwardTo('socket') },
        heard: { actions: assign({ messages: ({ context, event }) => [...context.messages, event.text].slice(-100) }) },
        dropped: 'offline',
      },
    },
    offline: { after: { 1000: 'online' } },
  },
});

import { useMachine } from '@xstate/react';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { fromCallback, setup } from 'xstate';
import { whileLeader } from 'xstate-elect';
import { startTabProcessor } from 'xstate-elect/browser';

const processor = startTabProcessor();
const log = [];
const note = (type) => void log.push({ type, at: Date.now() });

const job = fromCallback(({ input }) => {
  note(`started ${input.token}`);
  return () => note(`stopped ${input.token}`);
});

// No test waits out this lease.
const app = setup({ actors: { job: whileLeader(job) } }).createMachine({
  invoke: { id: 'job', src: 'job', input: { processor, key: 'k', lease: 600_000 } },
  initial: 'following',
  states: {
    following: { on: { 'leadership.acquired': 'leading' } },
    leading: { on: { 'leadership.lost': 'following' } },
  },
});

const App = () => useMachine(app)[0].value;
const root = createRoot(document.getElementById('root'));

function show(isMounted) {
  note(isMounted ? 'mounted' : 'unmounted');
  root.render(<StrictMode>{isMounted && <App />}</StrictMode>);
}

Object.assign(globalThis, { log, show });

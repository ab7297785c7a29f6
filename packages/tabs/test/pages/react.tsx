import { Component, StrictMode, useEffect, version } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { startTabProcessor } from '../../../xstate-elect/src/browser';
import { stopProcessor } from '../../../xstate-elect/src/index';
import { useLeadership } from '../../../xstate-elect/src/react';

const processor = startTabProcessor();
const root = createRoot(document.getElementById('root'));
const page = Object.assign(globalThis, { version, log: [], hooks: {}, stop: () => stopProcessor(processor) });
processor.on('leadership.acquired', ({ token }) => page.log.push(`acquired ${token}`));

function Candidate({ name, options }) {
  const leadership = useLeadership(processor, { key: 'k', lease: 600_000, value: { name }, ...options });
  const { token, leader } = leadership;
  page.hooks[name] = leadership;
  useEffect(() => {
    if (token === null) return;
    page.log.push(`${name} opens`);
    return () => void page.log.push(`${name} closes`);
  }, [name, token]);
  return `[${name} ${leadership.isLeader ? `leads ${token}` : `follows ${leader?.value.name}`}]`;
}

class Boundary extends Component {
  state = { error: null };
  static getDerivedStateFromError = (error) => ({ error });
  render() {
    return this.state.error?.message ?? this.props.children;
  }
}

page.render = (names, options) =>
  flushSync(() =>
    root.render(
      <StrictMode>
        <Boundary>
          {names.map((name) => (
            <Candidate key={name} name={name} options={options} />
          ))}
        </Boundary>
      </StrictMode>,
    ),
  );

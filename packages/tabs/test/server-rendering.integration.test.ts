import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import { afterEach, expect, it } from 'vitest';

const GLOBALS = ['window', 'self', 'localStorage', 'indexedDB'];

afterEach(() => {
  for (const name of GLOBALS) delete globalThis[name];
});

it('touches no browser global when it is imported', async () => {
  // XState looks for a global object, and React for its developer tools, by themselves.
  await import('xstate');
  const touched = [];
  for (const name of GLOBALS) {
    Object.defineProperty(globalThis, name, { configurable: true, get: () => void touched.push(name) });
  }
  await Promise.all([
    import('../../xstate-elect/src/index'),
    import('../../xstate-elect/src/browser'),
    import('../../xstate-elect/src/react'),
  ]);
  expect(touched).toEqual([]);
});

it('renders a follower on the server, where a tab processor fails quietly and says why', async () => {
  const { whenReady } = await import('../../xstate-elect/src/index');
  const { startTabProcessor } = await import('../../xstate-elect/src/browser');
  const { useLeadership } = await import('../../xstate-elect/src/react');
  const processor = startTabProcessor();
  function Status() {
    const { isLeader, token, leader } = useLeadership(processor, { key: 'k' });
    return `${isLeader} ${token} ${leader}`;
  }
  expect(renderToString(createElement(Status))).toBe('false null null');
  await expect(whenReady(processor)).rejects.toThrow('cannot use IndexedDB: there is none here');
});

it('refuses bad options in one line', async () => {
  const { startTabProcessor, broadcastTransport } = await import('../../xstate-elect/src/browser');
  expect(() => startTabProcessor(null)).toThrow('the options must be an object');
  expect(() => startTabProcessor({ preferVisible: 'yes' })).toThrow('preferVisible must be true or false');
  expect(() => startTabProcessor({ id: 'indexeddb' })).toThrow('is taken');
  expect(() => broadcastTransport({ name: '' })).toThrow("the channel's name must be non-empty text");
});

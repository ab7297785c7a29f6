import { createServer } from 'node:http';
import { MessageChannel } from 'node:worker_threads';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { temporaryFolder } from '../../test-support/cli';
import { lacks } from '../../test-support/programs';
import { bare, listening, natsServer } from './support/networks';

// As Jest does by default, but for nextTick: Jest fakes only a test's copy of that, and Node's sockets need theirs.
const toFake = ['Timeout', 'Interval', 'Immediate']
  .flatMap((name) => [`set${name}`, `clear${name}`])
  .concat('queueMicrotask', 'Date', 'performance', 'hrtime');

/** Each prepares on the real clock, and returns how to make the options of the replica and of a guest. */
const setUps = {
  memoryNetwork: () => (elect) => Array(2).fill({ transport: elect.memoryNetwork().transport }),
  fileStorage: () => (elect) => {
    const { transport } = elect.memoryNetwork();
    return [{ transport, storage: elect.fileStorage(temporaryFolder()) }, { transport }];
  },
  async webSocketTransport() {
    const server = createServer();
    const replicas = { a: `ws://127.0.0.1:${await listening(server)}` };
    return (elect) => [{ server }, {}].map((options) => ({ replicas, transport: elect.webSocketTransport(options) }));
  },
  portTransport() {
    const { port1, port2 } = new MessageChannel();
    onTestFinished(() => port1.close());
    return (elect) => [port1, port2].map((port) => ({ transport: elect.portTransport(port) }));
  },
  async natsTransport() {
    const { url } = await natsServer();
    return (elect) => Array(2).fill({ transport: elect.natsTransport({ servers: url }) });
  },
};

describe.for(['before', 'after'])('with fake timers installed %s the import, and never advanced,', (when) => {
  it.for(Object.keys(setUps))('%s completes its calls', async (name, { skip }) => {
    skip(name === 'natsTransport' && lacks('nats-server'));
    const makeOptions = await setUps[name]();
    onTestFinished(() => void vi.useRealTimers());
    vi.resetModules();
    if (when === 'before') vi.useFakeTimers({ toFake });
    const elect = {
      ...(await import('../../xstate-elect/src/index')),
      ...(await import('../../xstate-elect/src/node')),
      ...(await import('../../xstate-elect/src/nats')),
    };
    if (when === 'after') vi.useFakeTimers({ toFake });
    const processors = [];
    for (const [index, options] of makeOptions(elect).entries()) {
      processors.push(elect.startProcessor({ id: 'ag'[index], replicas: ['a'], ...options }));
      await elect.whenReady(processors[index]);
    }
    const lead = () => elect.lead(processors[1], { key: 'k' }, ({ token }) => token);
    expect(await lead()).toBeLessThan(await lead());
    for (const processor of processors.reverse()) await elect.stopProcessor(processor);
  });
});

it.each([MessageChannel, undefined])(
  'memoryNetwork carries a long exchange, with %o as the global',
  async (Channel) => {
    vi.resetModules();
    const { transport } = (await import('../src/memory')).memoryNetwork();
    vi.stubGlobal('MessageChannel', Channel).useFakeTimers({ toFake });
    onTestFinished(() => void vi.unstubAllGlobals().useRealTimers());
    const last = await new Promise((resolve) => {
      const a = bare(transport, 'a', {}, ({ messages: [count] }) =>
        count < 5000 ? a.send(['a'], count + 1) : resolve(count),
      );
      a.send(['a'], 1);
    });
    expect(last).toBe(5000);
  },
);

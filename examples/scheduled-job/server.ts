import { join } from 'node:path';
import { assign, createActor, fromPromise, setup } from 'xstate';
import { singleton, startProcessor, stopProcessor, whenStored } from 'xstate-elect';
import { fileStorage, webSocketTransport } from 'xstate-elect/node';

const [id = 'a', folder = '.', ports = '7001,7002,7003'] = process.argv.slice(2);
const [a, b, c] = ports.split(',').map((port) => `ws://127.0.0.1:${port}`);
const PERIOD = 1000;

const job = fromPromise<void, number>(async ({ self, input: tick }) => {
  const { token } = await whenStored(self);
  console.log(`tick ${tick} ran on ${id} with token ${token}`);
});

const schedule = setup({
  types: { context: {} as { tick: number } },
  actors: { job },
  actions: { advance: assign({ tick: ({ context }) => context.tick + 1 }) },
  // A tick that fell between two hosts is already due, so it runs at once.
  delays: { due: ({ context }) => Math.max(0, context.tick * PERIOD - Date.now()) },
}).createMachine({
  context: () => ({ tick: Math.ceil(Date.now() / PERIOD) }),
  initial: 'waiting',
  states: {
    waiting: { after: { due: 'running' } },
    running: {
      invoke: { src: 'job', input: ({ context }) => context.tick, onDone: { target: 'waiting', actions: 'advance' } },
    },
  },
});

const processor = startProcessor({
  id,
  replicas: { a, b, c },
  transport: webSocketTransport(),
  storage: fileStorage(join(folder, `data-${id}`)),
});
createActor(singleton(schedule), { input: { processor, key: 'scheduler', lease: 2000 } }).start();
for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => stopProcessor(processor));

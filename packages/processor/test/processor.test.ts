import { expect, test, vi } from 'vitest';
import { createActor, fromCallback, setup } from 'xstate';
import { settled, startCluster, tick, track, until } from '../../test-support/cluster';
import {
  elect,
  InvalidInputError,
  memoryNetwork,
  ProcessorStoppedError,
  startProcessor,
  stopProcessor,
  whenReady,
} from '../../xstate-elect/src/index';
import { electionMachine, processorMachine } from '../../xstate-elect/src/machines';

const { transport } = memoryNetwork();

test.each([
  [{ replicas: [] }, 'the replica list is empty'],
  [{ replicas: 'a,b' }, 'replicas must be a list of ids, or addresses by id'],
  [{ replicas: ['a', 'b', 'a'] }, 'the replica id "a" is repeated'],
  [{ replicas: { a: 'ws://x', b: 'ws://x' } }, 'the address "ws://x" is repeated'],
  [{ replicas: ['a\nb'] }, 'an id must not hold control characters'],
  [{ id: '' }, 'an id must be non-empty text'],
  [{ transport: memoryNetwork() }, 'the transport must be actor logic'],
  [{ protocol: 'raft' }, 'the protocol must be "fast" or "paper"'],
  [{ id: 'z', bootstrap: true }, '"z" is not in the replica list, so it takes neither storage nor bootstrap'],
  [
    { bootstrap: true },
    'a processor that is given no id is not in the replica list, so it takes neither storage nor bootstrap',
  ],
])('bad options are refused at once: %#', (options, message) => {
  expect(() => startProcessor({ replicas: ['a'], transport, ...options })).toThrow(new InvalidInputError(message));
});

test('a transport that throws fails the processor and its calls', async () => {
  const broken = fromCallback(() => {
    throw new Error('no cable');
  });
  const processor = startProcessor({ replicas: ['a'], transport: broken });
  await expect(whenReady(processor)).rejects.toThrow('no cable');
  await expect(elect(processor, { key: 'k' })).rejects.toThrow('no cable');
  await stopProcessor(processor);
});

test.each([
  ['stopProcessor', stopProcessor],
  ['stop()', (processor) => processor.stop()],
])('%s in mid-election rejects its calls, leaves no timer, and the others go on', async (_, stop) => {
  const { start, get } = await startCluster();
  const p = start('p');
  const call = track(elect(p, { key: 'k' }));
  await stop(p);
  await tick(5);
  expect(call.error).toEqual(new ProcessorStoppedError('p'));
  expect(vi.getTimerCount()).toBe(0);
  await expect(elect(p, { key: 'k' })).rejects.toThrow(ProcessorStoppedError);
  expect((await settled(elect(get('a'), { key: 'other' }))).won).toBe(true);
});

test("an aborted call rejects with the signal's reason", async () => {
  const { get } = await startCluster();
  const controller = new AbortController();
  const call = elect(get('a'), { key: 'k', signal: controller.signal });
  controller.abort('enough');
  await expect(call).rejects.toBe('enough');
  await expect(elect(get('a'), { key: 'k', signal: controller.signal })).rejects.toBe('enough');
});

test('a machine can invoke the processor itself, and name it by its system id', async () => {
  const { options } = await startCluster();
  const app = setup({ actors: { processor: processorMachine, election: electionMachine } }).createMachine({
    invoke: { src: 'processor', systemId: 'mine', input: options('p') },
    initial: 'electing',
    states: {
      electing: { invoke: { src: 'election', input: { processor: 'mine', key: 'k' }, onDone: 'elected' } },
      elected: {},
    },
  });
  const actor = createActor(app).start();
  await until(() => actor.getSnapshot().value === 'elected');
  actor.stop();
  await tick(5);
  expect(vi.getTimerCount()).toBe(0);
});

test('inspect sees the processor and every actor below it', async () => {
  const { start } = await startCluster();
  const ids = new Set();
  const p = start('p', { inspect: (event) => event.type === '@xstate.actor' && ids.add(event.actorRef.id) });
  await settled(elect(p, { key: 'k' }));
  expect([...ids]).toEqual(expect.arrayContaining(['p', 'transport', 'election', 'leaderElect', 'gate', 'claim']));
});

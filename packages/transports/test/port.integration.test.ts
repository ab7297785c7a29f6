import { once } from 'node:events';
import { MessageChannel, Worker } from 'node:worker_threads';
import { expect, it, onTestFinished } from 'vitest';
import { until } from '../../test-support/cli';
import { elect, whenReady } from '../../xstate-elect/src/index';
import { portTransport } from '../../xstate-elect/src/node';
import { running } from './support/networks';
import { bundled, startProgram } from './support/programs';
import { request } from './support/raw-peer';

function startWorker(program, workerData) {
  const worker = new Worker(program, { workerData, transferList: workerData.ports, stderr: true });
  const said = [];
  worker.on('message', (message) => 'xstate-elect' in message || said.push(message));
  onTestFinished(() => void worker.terminate());
  return Object.assign(worker, { said, exited: once(worker, 'exit') });
}

function channel() {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  return [port1, port2];
}

const start = (id, ports, replicas = ['a']) => running({ id, replicas, transport: portTransport(ports) });

it('gives four workers four names, after which each exits by itself', async () => {
  const program = bundled('worker');
  const workers = Array.from({ length: 4 }, () => startWorker(program, { replicas: ['a'], job: 'name' }));
  start('a', workers);
  expect(await Promise.all(workers.map(({ exited }) => exited))).toEqual([[0], [0], [0], [0]]);
  expect(workers.flatMap(({ said }) => said.map(({ name }) => name)).sort()).toEqual([0, 1, 2, 3]);
});

it('passes the lead to a worker that is added in place of a dead one, under the same id', async () => {
  const program = bundled('worker');
  const transport = portTransport();
  running({ id: 'a', replicas: ['a'], transport });
  const tokens = [];
  for (const _ of [1, 2]) {
    const worker = startWorker(program, { id: 'w', replicas: ['a'], job: 'lead' });
    transport.add(worker);
    await until(() => worker.said.length > 0);
    await worker.terminate();
    tokens.push(worker.said.at(-1).token);
  }
  expect(tokens[1]).toBeGreaterThan(tokens[0]);
});

it('runs replicas in three threads, and goes on without one', async () => {
  const [program, replicas, between] = [bundled('worker'), ['a', 'b', 'c'], channel()];
  const workers = ['b', 'c'].map((id, index) => startWorker(program, { id, replicas, ports: [between[index]] }));
  const a = start('a', workers, replicas);
  await whenReady(a);
  await workers[0].terminate();
  expect(a.events).toContainEqual({ type: 'peer.disconnected', peer: 'b' });
  expect((await elect(a, { key: 'k', timeout: 30_000 })).won).toBe(true);
});

it('gives names to the workers of node:cluster and to a forked child, and outlives them', async () => {
  const { code, stdout, stderr } = await startProgram('processes', {}).ended;
  expect({ code, stderr, names: stdout.split('\n').sort() }).toEqual({
    code: 0,
    stderr: '',
    names: ['', '0', '1', '2'],
  });
});

it('fails the later of two processors with one id', async () => {
  const [first, second] = [channel(), channel()];
  start('a', [first[0], second[0]]);
  const guest = start('g', first[1]);
  await whenReady(guest);
  await expect(whenReady(start('g', second[1]))).rejects.toThrow('the id "g" is already in use');
  expect((await elect(guest, { key: 'k' })).won).toBe(true);
});

it("ignores the user's own messages, reports malformed ones, and stops queueing for a peer that never reads", async () => {
  const [ours, theirs] = channel();
  const a = start('a', ours);
  await whenReady(a);
  const put = request('pool', 'p', { size: 16_384, put: [...Array(16_384).keys()] });
  const text = JSON.stringify([put, ...Array(300).fill(request('pool', 'p', { size: 16_384 }))]);
  for (const message of [null, 'text', { type: 'frame', text }]) theirs.postMessage(message);
  for (const note of [{ type: 'hello', from: 'g', instance: '1' }, { type: 'other' }, { type: 'frame', text }]) {
    theirs.postMessage({ 'xstate-elect': note });
  }
  const tooSlow = 'not sent: it has left more than the limit of 16777216 bytes unread';
  await until(() => expect([...new Set(a.reasons())]).toEqual(['malformed message', tooSlow]));
});

it('leaves no listener on a port', () => {
  const [port] = channel();
  start('a', port).stop();
  expect(['message', 'close', 'exit'].map((event) => port.listenerCount(event))).toEqual([0, 0, 0]);
});

it('rejects what is no port, as parentPort is on the main thread', () => {
  expect(() => portTransport(null)).toThrow('portTransport takes a Worker, a MessagePort or a list of them');
});

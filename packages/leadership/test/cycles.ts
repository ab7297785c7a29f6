// Starts and stops a leader many times, prints how much the heap grew, and must then exit by itself.
import { getEventListeners } from 'node:events';
import { createActor, fromCallback, waitFor } from 'xstate';
import {
  lead,
  memoryNetwork,
  startProcessor,
  stopProcessor,
  watchLeader,
  whenReady,
  whileLeader,
} from '../../xstate-elect/src/index';

const { transport } = memoryNetwork();
const replicas = ['a'];
const replica = startProcessor({ id: 'a', replicas, transport });
const { signal } = new AbortController();
const job = whileLeader(fromCallback(() => {}));
await whenReady(replica);

async function heapAfter(cycles) {
  for (let cycle = 0; cycle < cycles; cycle++) {
    const processor = startProcessor({ id: 'p', replicas, transport });
    watchLeader(processor, { key: 'k' }, () => {});
    const embedded = cycle % 2 ? createActor(job, { input: { processor, key: 'k' } }).start() : undefined;
    if (embedded) await waitFor(embedded, (snapshot) => snapshot.matches('inOffice'));
    else await lead(processor, { key: 'k', signal }, () => {});
    await stopProcessor(processor);
    embedded?.stop();
  }
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

const warm = await heapAfter(500);
const [half, whole] = [await heapAfter(5000), await heapAfter(5000)];
// A leak shows in both halves. V8 compiles and drops code at times of its own, which shows in one.
const bytesPerCycle = Math.min(half - warm, whole - half) / 5000;
await stopProcessor(replica);
const timers = process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length;
console.log(JSON.stringify({ bytesPerCycle, timers, listeners: getEventListeners(signal, 'abort').length }));

import { parentPort, workerData } from 'node:worker_threads';
import { getName, lead, startProcessor, stopProcessor } from '../../../xstate-elect/src/index';
import { portTransport } from '../../../xstate-elect/src/node';

const { id, replicas, ports = [], job } = workerData;
const processor = startProcessor({ id, replicas, transport: portTransport([parentPort, ...ports]) });
if (job === 'name') {
  parentPort.postMessage(await getName(processor, { pool: 'threads', size: 4, timeout: 40_000 }));
  await stopProcessor(processor);
} else if (job === 'lead') {
  await lead(processor, { key: 'k', lease: 1000 }, ({ token, signal }) => {
    parentPort.postMessage({ token });
    return new Promise((resolve) => signal.addEventListener('abort', resolve));
  });
}

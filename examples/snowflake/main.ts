import { memoryNetwork, startProcessor, stopProcessor } from 'xstate-elect';
import { withSnowflakes } from './snowflake.js';

const { transport } = memoryNetwork();
const replicas = ['a', 'b', 'c'];
const voters = replicas.map((id) => startProcessor({ id, replicas, transport }));
const workers = Array.from({ length: 8 }, () => startProcessor({ replicas, transport }));

const batches = await Promise.all(
  workers.map((worker) => withSnowflakes(worker, async (nextId) => Array.from({ length: 10_000 }, nextId))),
);
const ids = batches.flat();
const workerIds = new Set(ids.map((id) => (id >> 12n) & 1023n));
console.log(`${ids.length} ids, ${new Set(ids).size} distinct, from the worker ids ${[...workerIds].join(', ')}`);

await Promise.all([...workers, ...voters].map(stopProcessor));

import { fork } from 'node:child_process';
import cluster from 'node:cluster';
import { once } from 'node:events';
import { getName, startProcessor, stopProcessor } from '../../../xstate-elect/src/index';
import { portTransport } from '../../../xstate-elect/src/node';

const replicas = ['primary'];
if (process.send) {
  const processor = startProcessor({ replicas, transport: portTransport(cluster.worker ?? process) });
  console.log(String((await getName(processor, { pool: 'processes', size: 3, timeout: 40_000 })).name));
  await stopProcessor(processor);
  process.disconnect();
} else {
  const children = [cluster.fork(), cluster.fork(), fork(process.argv[1])];
  const processor = startProcessor({ id: 'primary', replicas, transport: portTransport(children) });
  await Promise.all(children.map((child) => once(child, 'exit')));
  await stopProcessor(processor);
}

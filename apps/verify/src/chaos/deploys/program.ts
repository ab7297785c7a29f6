// What a copy and the guest have in common.
import { createInterface } from 'node:readline';
import { runtimeOf } from '@xstate-elect/processor';
import { elect, type Processor, startProcessor, whenReady } from '../../../../../packages/xstate-elect/src/index';
import { webSocketTransport } from '../../../../../packages/xstate-elect/src/node';
import { now } from '../plan';
import { type Order, PORT, type Report, SERVICE } from './app';

export const report = (news: Report): void => console.log(JSON.stringify(news));

function start(address: string | undefined): Processor {
  const transport = webSocketTransport({ secret: process.env.XSTATE_ELECT_SECRET });
  const processor = startProcessor({ join: [`ws://${SERVICE}:${PORT}`], address, transport });
  const { id } = processor.getSnapshot().context;
  report({ id });
  processor.on('*', (event) => {
    if (!('key' in event && event.key === 'turns')) console.error(now().toFixed(), id, JSON.stringify(event));
  });
  processor.on('replicas.changed', report);
  for (const type of ['failed', 'halted', 'cluster.changed', 'actor.failed'] as const) {
    processor.on(type, (event) => report({ violation: JSON.stringify(event) }));
  }
  void whenReady(processor).then(
    () => report({ cluster: processor.getSnapshot().context.cluster ?? undefined }),
    () => undefined,
  );
  return processor;
}

const LINGER = 300;

/** No event tells of a list before it votes, so this watches the runtime. */
function lingerAtNextList(processor: Processor): void {
  const runtime = runtimeOf(processor);
  const before = runtime.replicas.epoch;
  const watch = setInterval(() => {
    if (runtime.replicas.epoch === before) return;
    clearInterval(watch);
    report({ hasHeard: true });
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, LINGER);
  }, 2);
}

/** Follows the runner's orders, and calls `run` on the one to start. */
export function obey(address: string | undefined, run: (processor: Processor) => void): void {
  let processor: Processor;
  createInterface(process.stdin).on('line', async (line) => {
    const order: Order = JSON.parse(line);
    if (order.type === 'start') {
      processor = start(address);
      return run(processor);
    }
    if (order.type === 'linger') return lingerAtNextList(processor);
    const { key, timeout } = order;
    const result = await elect(processor, { key, timeout }).catch(() => undefined);
    report({ election: { key, result } });
  });
  report({ isLoaded: true });
}

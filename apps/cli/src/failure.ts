import { ElectError } from '@xstate-elect/communicate';
import { type Processor, whenReady } from '@xstate-elect/processor';

/** Rejects when the processor is refused, fails or loses its storage, now or later. It never resolves. */
export const failureOf = (processor: Processor): Promise<never> =>
  new Promise((_, reject) => {
    whenReady(processor).catch(reject);
    for (const type of ['failed', 'halted'] as const) {
      processor.on(type, ({ reason }) => reject(new ElectError(reason)));
    }
  });

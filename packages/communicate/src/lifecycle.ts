import { type Actor, type AnyActorLogic, type AnyActorRef, createActor, type OutputFrom } from 'xstate';
import { linkOf } from './directory';
import { StorageError } from './errors';
import { extend } from './extend';
import { withMessages } from './inspection';
import { type ProcessorOptions, settle } from './options';
import type { Processor, ProcessorMachine } from './processor';

export function launch(machine: ProcessorMachine, options: ProcessorOptions): Actor<ProcessorMachine> {
  const { id } = settle(options);
  return createActor(machine, {
    id,
    input: { ...options, id },
    inspect: options.inspect && withMessages(options.inspect),
  }).start();
}

/** Resolves once the processor votes or, as a guest, reaches a quorum. Rejects if it fails or stops first. */
export function whenReady(processor: Processor): Promise<void> {
  return new Promise((resolve, reject) => {
    const link = linkOf(processor);
    const settled = (): boolean => {
      const { value, context } = processor.getSnapshot();
      if (link.ended) reject(link.ended);
      else if (value === 'halted') reject(new StorageError(context.problem ?? ''));
      else if (value === 'ready') resolve();
      return link.ended !== undefined || value !== 'starting';
    };
    if (settled()) return;
    const subscription = processor.subscribe({
      next: () => settled() && subscription.unsubscribe(),
      complete: settled,
      error: reject,
    });
    processor.send({ type: 'probe' });
  });
}

/** Rejects the processor's calls, lets its leaders wind down and resign, and then stops it. */
export function stopProcessor(processor: Processor): Promise<void> {
  return new Promise((resolve) => {
    linkOf(processor);
    if (processor.getSnapshot().status !== 'active') return resolve();
    processor.subscribe({ complete: resolve, error: () => resolve() });
    processor.send({ type: 'stop' });
  });
}

/** Runs `logic` as a child of the processor, and settles as it does. The signal stops it, unless `cancel` is given. */
export function runCall<Logic extends AnyActorLogic>(
  processor: Processor,
  logic: Logic,
  id: string,
  input: object,
  signal: AbortSignal | undefined,
  cancel?: (call: AnyActorRef) => void,
): Promise<OutputFrom<Logic>> {
  return new Promise((resolve, reject) => {
    const link = linkOf(processor);
    signal?.throwIfAborted();
    if (link.ended) throw link.ended;
    const child = link.spawn(logic, id, extend(input, { processor }));
    const abort = (): void => (cancel ? cancel(child) : link.stop(child));
    const finish = (): void => {
      signal?.removeEventListener('abort', abort);
      const { status, output, error } = child.getSnapshot();
      if (status === 'done') resolve(output);
      else reject(status === 'error' ? error : (link.ended ?? signal?.reason));
    };
    signal?.addEventListener('abort', abort);
    child.subscribe({ complete: finish, error: finish });
    child.start();
  });
}

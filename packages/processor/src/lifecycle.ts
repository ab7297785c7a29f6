import { checkSignal, StorageError, warnOfUnknown } from '@xstate-elect/communicate';
import { stopActor } from '@xstate-elect/xstate-adapter';
import { type Actor, type AnyActorLogic, type AnyActorRef, createActor, type OutputFrom } from 'xstate';
import { captureContext } from './async-context';
import { withMessages } from './inspection';
import { type AnyOptions, parseOptions, type SimulatedOptions } from './options';
import type { Processor, ProcessorMachine } from './processor';
import { runtimeOf } from './runtime';
import { onAbort } from './signals';

const OPTIONS = [
  'id',
  'replicas',
  'join',
  'transport',
  'storage',
  'database',
  'protocol',
  'bootstrap',
  'inspect',
  'clock',
  'random',
];

export function launch(machine: ProcessorMachine, options: AnyOptions): Actor<ProcessorMachine> {
  const { id, join } = parseOptions(options);
  // `forgetAfter` is for our own checks, so no message names it.
  const { forgetAfter: _, ...published } = options as SimulatedOptions;
  warnOfUnknown('startProcessor', published, join ? [...OPTIONS, 'address', 'voters'] : OPTIONS);
  const processor = createActor(machine, {
    id,
    input: { ...options, id },
    inspect: options.inspect && withMessages(options.inspect),
  });
  const on = processor.on.bind(processor);
  processor.on = (type, listener) => {
    const inContext = captureContext();
    return on(type, (event) => inContext(() => listener(event)));
  };
  return processor.start();
}

/** Resolves once the processor votes or, as a guest, reaches a quorum. Rejects if it fails or stops first. */
export function whenReady(processor: Processor): Promise<void> {
  return new Promise((resolve, reject) => {
    const runtime = runtimeOf(processor);
    const settled = (): boolean => {
      const { value, context } = processor.getSnapshot();
      if (runtime.ended) reject(runtime.ended);
      else if (value === 'halted') reject(new StorageError(context.problem ?? ''));
      else if (value === 'ready') resolve();
      return runtime.ended !== undefined || value !== 'starting';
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
    runtimeOf(processor);
    if (processor.getSnapshot().status !== 'active') return resolve();
    processor.subscribe({ complete: resolve, error: () => resolve() });
    processor.send({ type: 'stop' });
  });
}

export interface CallOptions {
  readonly signal?: AbortSignal;
  /** What the signal does. By default it stops the call. */
  cancel?(call: AnyActorRef): void;
  /** Gets the call's actor before it starts. */
  watch?(call: AnyActorRef): void;
}

/** As `startCall`, but the calls of a burst begin a few at a time. */
export async function runCall<Logic extends AnyActorLogic>(
  processor: Processor,
  logic: Logic,
  id: string,
  input: object,
  options?: CallOptions,
): Promise<OutputFrom<Logic>> {
  return runtimeOf(processor).pacing.run(() => startCall(processor, logic, id, input, options));
}

/** Runs `logic` as a child of the processor, and settles as it does. */
export function startCall<Logic extends AnyActorLogic>(
  processor: Processor,
  logic: Logic,
  id: string,
  input: object,
  { signal, cancel = stopActor, watch }: CallOptions = {},
): Promise<OutputFrom<Logic>> {
  return new Promise((resolve, reject) => {
    const runtime = runtimeOf(processor);
    checkSignal(signal);
    if (runtime.ended) throw runtime.ended;
    const child = runtime.spawn(logic, id, input);
    const finish = (): void => {
      stopListening?.();
      const { status, output, error } = child.getSnapshot();
      if (status === 'done') resolve(output);
      else reject(status === 'error' ? error : (runtime.ended ?? signal?.reason));
    };
    const stopListening = signal && onAbort(signal, () => cancel(child));
    child.subscribe({ complete: finish, error: finish });
    watch?.(child);
    child.start();
  });
}

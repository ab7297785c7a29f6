export { asListener, captureContext } from './async-context';
export { type AttachEvent, attachedIn, attachment, attachmentWith, type ProcessorOrId, processorRef } from './attach';
export type { ProcessorEvent } from './events';
export { launch, runCall, startCall, stopProcessor, whenReady } from './lifecycle';
export type { AnyOptions, Database, DatabaseProcessorOptions, ProcessorOptions, SimulatedOptions } from './options';
export {
  type ChildId,
  createProcessorMachine,
  type Processor,
  type ProcessorContext,
  type ProcessorMachine,
} from './processor';
export type { Published } from './published';
export { findRuntime, type Notice, type Runtime, runtimeOf } from './runtime';
export { onAbort } from './signals';
export { readReplicas } from './status';
export { processorMachineWith } from './with-replica';

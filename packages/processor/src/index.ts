export { asListener, captureContext } from './async-context';
export { type AttachEvent, attachedIn, attachment, attachmentWith, type ProcessorOrId, processorRef } from './attach';
export { changeReplicas, type Recovery, type ReplicaChange, type ReplicaListResult, recoverCluster } from './changes';
export type { ProcessorEvent } from './events';
export { launch, runCall, startCall, stopProcessor, whenReady } from './lifecycle';
export type {
  AnyOptions,
  Database,
  DatabaseProcessorOptions,
  JoinProcessorOptions,
  ProcessorOptions,
  SimulatedOptions,
} from './options';
export { DEFAULT_VOTERS } from './options';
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
export { type ClusterStatus, type ReplicaStatus, readCluster, readReplicas } from './status';
export { processorMachineWith } from './with-replica';

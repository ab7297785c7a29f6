export { type AttachEvent, type Attached, attachment, describeLink, failing, timer } from './attach';
export type { Answer } from './calls';
export { type Cell, type CellRequest, type Cells, cellSpace, slotOf } from './cells';
export { check, checkDuration, checkKey, checkSize, checkTimeout } from './checks';
export {
  type CommunicateInput,
  type CommunicateOutput,
  communicateMachine,
  Declined,
  declinedIn,
  errorIn,
  type Scope,
  tell,
} from './communicate';
export { addressOf, findLink, linkAt, linkOf, type ProcessorOrId } from './directory';
export * from './errors';
export type { ProcessorEvent } from './events';
export { extend } from './extend';
export { launch, runCall, stopProcessor, whenReady } from './lifecycle';
export { LIMITS } from './limits';
export type { Link, Server } from './link';
export {
  idSchema,
  type Message,
  NEAR_TURNS,
  type News,
  type Protocol,
  type Reply,
  type Request,
  WIRE_VERSION,
  wholeSchema,
} from './messages';
export { type ProcessorOptions, quorumOf, type SimulatedOptions } from './options';
export { createProcessorMachine, type Processor, type ProcessorMachine } from './processor';
export { collect, merged, propagate } from './propagate';
export { processorMachineWith } from './replica/full-processor';
export { replicaMachine } from './replica/replica';
export { intersection, setSchema, union } from './sets';
export type { Served, Serving, Space } from './space';
export { readReplicas } from './status';
export type { Log, Storage, StorageEvents } from './storage';
export { afterStep, type ChildId, createChild, fromSupervisor, isOrphan, stopChildOf } from './supervisor';
export { type Clock, elapsed, type Stamp, stamp, systemClock } from './system';
export type { Transport, TransportCommand, TransportEvent, TransportInput } from './transport';

export {
  type Clock,
  ClusterChangedError,
  ElectError,
  InvalidInputError,
  NoQuorumError,
  ProcessorStoppedError,
  RefusedError,
  StorageError,
  type Transport,
  type TransportCommand,
  TransportError,
  type TransportEvent,
  type TransportInput,
} from '@xstate-elect/communicate';
export { type ElectionResult, type ElectOptions, elect } from '@xstate-elect/election';
export {
  type HoldNameOptions,
  holdName,
  type Json,
  type Leader,
  type LeadershipEvent,
  type LeadershipInput,
  LeadershipLostError,
  type LeadOptions,
  type LeaseOptions,
  LockBusyError,
  type LockOptions,
  lead,
  type NameHolder,
  type NameTerm,
  startProcessor,
  type Term,
  type WhileLeader,
  type WhileLeaderInput,
  type WhileLeaderSnapshot,
  watchLeader,
  watchNames,
  whileLeader,
  withLock,
} from '@xstate-elect/leadership';
export {
  type Database,
  type DatabaseProcessorOptions,
  type Processor,
  type ProcessorContext,
  type ProcessorEvent,
  type ProcessorMachine,
  type ProcessorOptions,
  type ProcessorOrId,
  stopProcessor,
  whenReady,
} from '@xstate-elect/processor';
export { type GetNameOptions, getName, type NameResult, PoolExhaustedError } from '@xstate-elect/renaming';
export type { Log, Storage, StorageEvents } from '@xstate-elect/replica';
export { type MemoryNetwork, type MemoryNetworkOptions, memoryNetwork } from '@xstate-elect/transports';
export { leadershipMachine } from './machines';

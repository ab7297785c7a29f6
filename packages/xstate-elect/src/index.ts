export {
  type Clock,
  ClusterChangedError,
  ElectError,
  InvalidInputError,
  NoQuorumError,
  type Processor,
  type ProcessorEvent,
  type ProcessorOptions,
  ProcessorStoppedError,
  RefusedError,
  StorageError,
  stopProcessor,
  type Transport,
  type TransportCommand,
  TransportError,
  type TransportEvent,
  type TransportInput,
  whenReady,
} from '@xstate-elect/communicate';
export { type ElectionResult, type ElectOptions, elect } from '@xstate-elect/election';
export {
  type HoldNameOptions,
  holdName,
  type Leader,
  type LeadershipEvent,
  type LeadershipInput,
  LeadershipLostError,
  type LeadOptions,
  lead,
  leadershipMachine,
  type NameTerm,
  startProcessor,
  type Term,
  watchLeader,
  whileLeader,
} from '@xstate-elect/leadership';
export { type GetNameOptions, getName, type NameResult, PoolExhaustedError } from '@xstate-elect/renaming';
export { type MemoryNetwork, type MemoryNetworkOptions, memoryNetwork } from '@xstate-elect/transports';

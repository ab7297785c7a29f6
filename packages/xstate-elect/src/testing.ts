export {
  type Adversary,
  adversaries,
  type CheckOptions,
  checkHistory,
  type Failure,
  type HistoryEvent,
  type Letter,
  type Run,
  type RunOptions,
  type RunResult,
  type SimulateOptions,
  type Summary,
  simulate,
  startRun,
  type Tactics,
  type Violation,
  type World,
} from '@xstate-elect/simulator';
export {
  type JobEvent,
  type PathStep,
  type TestPath,
  type TestPaths,
  type TestPathsOptions,
  testPaths,
} from '@xstate-elect/test-paths';
export {
  type CreateNetwork,
  checkTransport,
  type TransportCheck,
  transportChecks,
} from '@xstate-elect/transports/conformance';

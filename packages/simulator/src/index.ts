export { type AdversaryName, adversaries } from './adversaries';
export type { Adversary, Layout, Tactics } from './adversaries/adversary';
export { naiveSifterMachine } from './baselines/naive-sifter';
export { tournamentMachine } from './baselines/tournament';
export { type CheckOptions, checkHistory } from './check';
export type { Happening, HistoryEvent, Rule, Violation } from './history';
export { type ProcedureName, procedureNames, type RunOptions } from './options';
export {
  type PathStep,
  type StateCheck,
  type TestPath,
  type TestPaths,
  type TestPathsOptions,
  testPaths,
} from './paths/test-paths';
export { type Random, stream } from './random';
export { type Run, type RunResult, runOnce, startRun } from './run';
export { explain, type Failure, type Figure, type SimulateOptions, type Summary, simulate } from './simulate';
export { type Suite, soakOptions } from './soak';
export { type Step, stepOf } from './steps';
export { SIGHTS, type Sight } from './tally';
export { describeEntry, describeMessage } from './transcript';
export type { Entry, Letter } from './world/entries';
export type { Host } from './world/host';
export type { Fate } from './world/network';
export { World, type WorldOptions } from './world/world';

export { leadMachine } from './calls/key-call';
export {
  type HoldNameOptions,
  holdName,
  type LeadOptions,
  type LockOptions,
  lead,
  type NameTerm,
  withLock,
} from './calls/lead';
export { LockBusyError } from './calls/patience';
export { checkLease, type LeadershipEvent, type LeadershipInput, type LeaseOptions, sectionInput } from './context';
export { followMachine, searchMachine } from './follow';
export { LeadershipLostError, type Term, type TimedTerm } from './jobs/function-work';
export type { Json, Leader } from './leader';
export { leadershipMachine } from './leadership';
export { processorMachine, startProcessor } from './processor';
export { tenureMachine } from './renewals/tenure';
export { spaces } from './spaces';
export type { NameHolder } from './watching/follow-names';
export { type Holding, readLeaders } from './watching/read-leaders';
export { watchLeader } from './watching/watch-leader';
export { watchNames } from './watching/watch-names';
export {
  type LeadershipChart,
  type WhileLeader,
  type WhileLeaderInput,
  type WhileLeaderSnapshot,
  whileLeader,
} from './while-leader';

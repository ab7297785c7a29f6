export type { LeadershipEvent, LeadershipInput, LeaseOptions } from './context';
export { followMachine, searchMachine } from './follow';
export { LeadershipLostError, type Term, type TimedTerm } from './jobs/function-work';
export { type HoldNameOptions, holdName, type LeadOptions, lead, leadMachine, type NameTerm } from './lead';
export type { Json, Leader } from './leader';
export { leadershipMachine } from './leadership';
export { processorMachine, startProcessor } from './processor';
export { type Holding, readLeaders } from './read-leaders';
export { spaces } from './spaces';
export { tenureMachine } from './tenure';
export { watchLeader } from './watch-leader';
export {
  type LeadershipChart,
  type WhileLeader,
  type WhileLeaderInput,
  type WhileLeaderSnapshot,
  whileLeader,
} from './while-leader';

export { ballotSpace, hasClaim, isFirstAt, isRoundRequest } from './ballots';
export { doorwayMachine } from './doorway';
export { type ElectionInput, type ElectionResult, type ElectOptions, elect, electionMachine } from './election';
export { claimOf, gateMachine, winsOutright } from './gate';
export { leaderElectMachine, type Verdict } from './leader-elect';
export { beginOneOff, type OneOff, type OneOffInput, onProcessorEnd, scopeOf } from './one-off';
export { preRoundMachine } from './pre-round';
export { electionSpace, leaveTombstone, winnerIn } from './tombstone';

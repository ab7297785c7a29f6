import { simulate } from '@xstate-elect/simulator';
import { searchLeases } from '../exhaustive/leases/search';
import { search } from '../exhaustive/search';

// All that is bundled with a mutant. Each export is a check, and yields the rules that each of its runs broke.

export * from './schedules/checkpoints';
export * from './schedules/claims';
export * from './schedules/databases';
export * from './schedules/decisions';
export * from './schedules/elections';
export * from './schedules/entities';
export * from './schedules/fences';
export * from './schedules/floors';
export * from './schedules/forgetting';
export * from './schedules/grants';
export * from './schedules/handovers';
export * from './schedules/joining';
export * from './schedules/leaders';
export * from './schedules/load';
export * from './schedules/locks';
export * from './schedules/receipts';
export * from './schedules/recoveries';
export * from './schedules/restarts';
export * from './schedules/stopping';

const exhaustively = (bounds, explore = search) =>
  function* () {
    const { fault } = explore(bounds);
    yield fault ? [fault] : [];
  };

export const searchOfTheGate = exhaustively({ protocol: 'fast', rounds: 0 });
export const searchWithTwoReplicas = exhaustively({ protocol: 'fast', rounds: 0, replicas: 2 });
export const searchOfOneRound = exhaustively({ protocol: 'paper', rounds: 1 });
export const searchOfLeases = exhaustively({ terms: 2 }, searchLeases);
export const searchOfOneTerm = exhaustively({ terms: 1, old: ['q'] }, searchLeases);

/** Of 16, the strong adversary keeps about 7 alive in PoisonPill and 5 in the heterogeneous one. */
const survivorsOf = (procedure) =>
  function* () {
    const { survivors } = simulate({ procedure, participants: 16, replicas: 16, adversary: 'strong', runs: 5 });
    yield survivors.mean > 12 ? ['few-survivors'] : [];
  };

export const survivorsOfThePill = survivorsOf('poison-pill');
export const survivorsOfTheHeterogeneousPill = survivorsOf('heterogeneous-poison-pill');

import { simulate } from '@xstate-elect/simulator';
import { search } from '../exhaustive/search';

// All that is bundled with a mutant. Each export is a check, and yields the rules that each of its runs broke.

export * from './schedules/elections';
export * from './schedules/forgetting';
export * from './schedules/grants';
export * from './schedules/leaders';
export * from './schedules/load';
export * from './schedules/restarts';
export * from './schedules/stopping';

const exhaustively = (bounds) =>
  function* () {
    const { fault } = search(bounds);
    yield fault ? [fault] : [];
  };

export const searchOfTheGate = exhaustively({ protocol: 'fast', rounds: 0 });
export const searchWithTwoReplicas = exhaustively({ protocol: 'fast', rounds: 0, replicas: 2 });
export const searchOfOneRound = exhaustively({ protocol: 'paper', rounds: 1 });

/** Of 16, the strong adversary keeps about 7 alive in PoisonPill and 5 in the heterogeneous one. */
const survivorsOf = (procedure) =>
  function* () {
    const { survivors } = simulate({ procedure, participants: 16, replicas: 16, adversary: 'strong', runs: 5 });
    yield survivors.mean > 12 ? ['few-survivors'] : [];
  };

export const survivorsOfThePill = survivorsOf('poison-pill');
export const survivorsOfTheHeterogeneousPill = survivorsOf('heterogeneous-poison-pill');

import { CommanderError } from 'commander';
import { note } from './output';

export const EXIT = { done: 0, lost: 1, absent: 1, refused: 2, noQuorum: 3 } as const;

const CODES = new Map<string, number>([
  ['PoolExhaustedError', EXIT.lost],
  ['NoQuorumError', EXIT.noQuorum],
  // The outcome is unknown here too.
  ['ClusterChangedError', EXIT.noQuorum],
  ['LeadershipLostError', EXIT.noQuorum],
  ['OutcomeUnknownError', EXIT.noQuorum],
]);

/** Says why a command has failed. Even a bug exits 2, because 1 would tell a script that someone else has won. */
export function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.refused;
  const { name, message } = error instanceof Error ? error : new Error(String(error));
  note(`error: ${message}`);
  return CODES.get(name) ?? EXIT.refused;
}

import { check, quote } from '@xstate-elect/communicate';

const PATTERN = /^(\d{1,8})\.(?:(crash|restart|pause|resume|cut)\.([pr]\d{1,2})|(hold|release)\.(\d{1,8})|(heal))$/;

/** What the user can do to a run. */
export type Action =
  | { readonly verb: 'crash' | 'restart' | 'pause' | 'resume' | 'cut'; readonly id: string }
  | { readonly verb: 'hold' | 'release'; readonly letter: number }
  | { readonly verb: 'heal' };

/** An action, taken after `at` steps. It is a step itself, so that stepping back undoes it. */
export type Move = Action & { readonly at: number };

export const MOST_MOVES = 200;

export function formatMove(move: Move): string {
  const target = 'id' in move ? [move.id] : 'letter' in move ? [move.letter] : [];
  return [move.at, move.verb, ...target].join('.');
}

function parseMove(text: string): Move {
  const [, step, blow, id, delay, letter] = PATTERN.exec(text) ?? [];
  check(step !== undefined, `${quote(text)} is not an intervention, such as 40.crash.p0`);
  const at = Number(step);
  if (blow) return { at, verb: blow, id } as Move;
  return delay ? ({ at, verb: delay, letter: Number(letter) } as Move) : { at, verb: 'heal' };
}

export const formatMoves = (moves: readonly Move[]): string => moves.map(formatMove).join('_');

export function parseMoves(text: string): Move[] {
  const parts = text === '' ? [] : text.split('_');
  check(parts.length <= MOST_MOVES, `a run takes at most ${MOST_MOVES} interventions`);
  const moves = parts.map(parseMove);
  const rise = moves.every(({ at }, index) => at > (moves[index - 1]?.at ?? -1));
  check(rise, 'each intervention must come at a later step than the one before it');
  return moves;
}

import { type CommunicateInput, type CommunicateOutput, extend } from '@xstate-elect/communicate';
import { claimOf, winsOutright } from '@xstate-elect/election';
import { type Context, electionScope, ticketOf } from './context';
import type { Opened } from './registers/messages';

// A newcomer's first request. It is the gate's claim, for whichever term each replica can open.

export function openClaim(context: Context): CommunicateInput {
  return { scope: electionScope(context), body: extend(claimOf(ticketOf(context)), { orLater: true }) };
}

const termsIn = ({ seat }: Context, { views }: CommunicateOutput): number[] =>
  (views as readonly Opened[]).map(({ term = seat.term }) => term);

/** The term to go on with. */
export const highestTerm = (context: Context, output: CommunicateOutput): number =>
  Math.max(...termsIn(context, output));

/** Votes add up only for one term. */
export const hasWonClaim = (context: Context, output: CommunicateOutput): boolean =>
  termsIn(context, output).every((term, _, [first]) => term === first) && winsOutright(ticketOf(context), output);

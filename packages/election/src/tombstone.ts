import {
  type CellRequest,
  type Cells,
  declinedIn,
  idSchema,
  type Scope,
  type Space,
  tell,
} from '@xstate-elect/communicate';
import * as v from 'valibot';
import type { AnyActorRef } from 'xstate';
import { ballotSpace } from './ballots';

/** All that is kept of a decided election: the id of the winner's processor. */
type Tombstone = { readonly winner: string };

const tombstoneSchema = v.strictObject({ winner: idSchema });

const isTombstone = (value: unknown): value is Tombstone =>
  typeof (value as Partial<Tombstone> | undefined)?.winner === 'string' && v.is(tombstoneSchema, value);

/** Elections that happen once. A tombstone is never a vote, so the ballots that it replaces are not missed. */
export const electionSpace: Space<Cells | Tombstone, CellRequest | Tombstone> = {
  isRequest: (body): body is CellRequest | Tombstone => isTombstone(body) || ballotSpace.isRequest(body),
  isAnswer: (request, verdict, body) =>
    verdict === 'final' ? isTombstone(body) : !isTombstone(request) && ballotSpace.isAnswer(request, verdict, body),
  serve(state, request, serving) {
    if (isTombstone(state)) return { verdict: 'final', body: state };
    if (isTombstone(request)) return { verdict: 'final', body: request, state: request };
    return ballotSpace.serve(state, request, serving);
  },
  merge: (a, b) => [a, b].find(isTombstone) ?? ballotSpace.merge(a, b),
  restore: (stored, now) => (isTombstone(stored) ? stored : ballotSpace.restore(stored, now)),
};

export const leaveTombstone = (self: AnyActorRef, scope: Scope, winner: string): void => tell(self, scope, { winner });

/** The winner, if LeaderElect's error event comes of meeting a tombstone. */
export const winnerIn = (event: object): string | undefined => declinedIn(event)?.find(isTombstone)?.winner;

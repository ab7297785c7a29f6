import { idSchema, rosterSchema, type Space, wholeSchema } from '@xstate-elect/communicate';
import * as v from 'valibot';

/** The name of the space, on the wire and on disk. It has one register. */
export const SUCCESSION = 'succession';

const ballotSchema = v.object({ round: wholeSchema, ticket: idSchema });
const acceptedSchema = v.nullable(v.object({ ballot: ballotSchema, roster: rosterSchema }));
const stateSchema = v.object({ epoch: wholeSchema, promised: ballotSchema, accepted: acceptedSchema });
/** Without a roster it asks for a promise, and with one that this be accepted. */
const requestSchema = v.object({ epoch: wholeSchema, ballot: ballotSchema, roster: v.optional(rosterSchema) });

type Ballot = v.InferOutput<typeof ballotSchema>;
type State = v.InferOutput<typeof stateSchema>;
type Request = v.InferOutput<typeof requestSchema>;
export type Accepted = v.InferOutput<typeof acceptedSchema>;

const isBelow = (a: Ballot, b: Ballot): boolean => a.round < b.round || (a.round === b.round && a.ticket < b.ticket);

export const laterAccepted = (a: Accepted, b: Accepted): Accepted => (!a || (b && isBelow(a.ballot, b.ballot)) ? b : a);

/** Which list follows that of `epoch`. It is one decision of Paxos, so two proposers never decide two lists. */
export const successionSpace: Space<State, Request> = {
  needsUpgrade: true,
  isRequest: (body): body is Request => v.is(requestSchema, body),
  isAnswer: (_, verdict, body) => v.is(verdict === 'ok' ? acceptedSchema : wholeSchema, body),
  serve(stored, { epoch, ballot, roster }) {
    const state = stored && stored.epoch >= epoch ? stored : { epoch, promised: ballot, accepted: null };
    if (state.epoch > epoch || isBelow(ballot, state.promised)) {
      return { verdict: 'declined', body: state.promised.round };
    }
    const accepted = roster ? { ballot, roster } : state.accepted;
    return { verdict: 'ok', body: roster ? null : accepted, state: { epoch, promised: ballot, accepted } };
  },
  merge(a, b) {
    if (a.epoch !== b.epoch) return a.epoch > b.epoch ? a : b;
    const promised = isBelow(a.promised, b.promised) ? b.promised : a.promised;
    return { epoch: a.epoch, promised, accepted: laterAccepted(a.accepted, b.accepted) };
  },
  restore: (stored) => (v.is(stateSchema, stored) ? stored : undefined),
};

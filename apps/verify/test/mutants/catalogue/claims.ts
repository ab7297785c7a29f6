import { mutant } from './mutant';

const SPACE = 'leadership/registers/lease-space';
const LEASE = 'leadership/registers/lease';
const STORED = 'leadership/registers/stored-lease';
const ROLL = 'leadership/renewals/roll';
const SETUP = 'leadership/leadership-setup';

const TERMS_ADD_UP = ['leadership/claim', 'term === first', 'true'];
const CLOSED_IGNORED = [SPACE, 'term <= known.closed ||', ''];
const CLOSED_UNSTORED = [STORED, 'stored.closed = closed;', ';'];

// biome-ignore format: one mutant reads as one entry
export const claims = [
  mutant('Votes of different terms add up', 'claimOfTwoTerms', 'tokens-rise',
    TERMS_ADD_UP),
  mutant('Votes of different terms add up, in the search', 'searchOfLeases', 'two holders',
    TERMS_ADD_UP),
  mutant("A ticket's election does not displace its own lower grant", 'claimOfTwoTerms', 'in-time',
    [SPACE, 'dropGrantsOf(endTerms(before, request.released), ticket, term)', 'endTerms(before, request.released)']),
  mutant("A leader's renewal does not displace its own higher grant", 'ownStrayClaim', 'leader-stays',
    [SPACE, ': before, ticket, term)', ": before, '', term)"]),
  mutant('A claim that names no term displaces its own grant', 'doubledClaimThenRestarts', 'leader-stays',
    [SPACE, 'if (own) return own.term;', 'if (own) return state.term + 1;']),
  mutant('A resent claim opens a new term once its grant has run out', 'claimantWhoHearsNothing', 'in-time',
    [SPACE, 'isFirstAt(state.ballots, ticket)', 'false']),
  mutant('Finished tickets are not remembered', 'claimAfterItsRelease', 'in-time',
    [LEASE, '[...state.finished.slice(1 - REMEMBERED_TICKETS), ticket]', '[]']),
  mutant('A claim ignores waiters', 'newcomerAtAHandOver', 'waiters-first',
    [SPACE, 'serving.hasWaiters(topic)', 'false']),
  mutant('A withdrawal is not stored', 'restartsAfterAWithdrawal', 'in-time',
    [LEASE, 'after.grants.length < before.grants.length', 'false']),
  mutant("A loser's grant lasts a whole lease", 'rivalWhoGivesUp', 'in-time',
    ['leadership/leadership', "'concede',", '']),
  mutant("A loser's grant ends at once", 'rivalWhoGoesOn', 'one-term-suffices',
    [SPACE, 'now + linger', 'now']),

  mutant('A closed term holds an election', 'claimOfAForgottenTerm', 'tokens-rise',
    CLOSED_IGNORED),
  mutant('A closed term holds an election, in the search', 'searchOfOneTerm', 'a token repeats',
    CLOSED_IGNORED),
  mutant('That a term is closed is not stored', 'restartsWithAClosedTerm', 'tokens-rise',
    CLOSED_UNSTORED),
  mutant('That a term is closed is not stored, in the search', 'searchOfOneTerm', 'a token repeats',
    CLOSED_UNSTORED),
  mutant('That a term is closed is not merged', 'mergeWithAClosedTerm', 'closed-stays-closed',
    [LEASE, 'Math.max(a.closed, b.closed)', 'a.closed']),
  mutant('The floor counts as released', 'crashBelowAFloor', 'one-holder',
    [LEASE, '{ ...state, term: floor, closed: floor, ballots: {} }', 'endTerms(state, floor)']),
  mutant('A leader may not renew at or below the floor', 'leaderBelowAFloor', 'leader-stays',
    [SPACE, '(term < known.term && !holder)', '$& || term <= known.closed']),
  mutant("A copy ignores a grant's remaining time", 'wipesLateInALease', 'in-time',
    [STORED, 'end: now + left', 'end: now + lease']),
  mutant('Copied grants merge to the earliest end', 'copyOfTwoEnds', 'one-holder',
    [LEASE, 'Math.max(end, one.end)', 'Math.min(end, one.end)']),

  mutant('A rest is ignored', 'claimDuringARest', 'key-rests',
    [LEASE, 'term > rest.term &&', 'false &&']),
  mutant('A rest is not stored', 'restartsDuringARest', 'key-rests',
    [STORED, 'stored.rest = rest;', ';']),
  mutant('A rest is not withdrawn', 'restOfASectionThatNeverRan', 'in-time',
    [SPACE, 'before.rest?.owner === ticket', 'false']),
  mutant("An earlier term's rest replaces a later one", 'announcementOfAnEarlierRest', 'key-rests',
    [SPACE, 'laterRest(ownRest, asked)', 'asked ?? ownRest']),
  mutant('A section runs again after a lost lease', 'sectionCutOff', 'runs-once',
    [SETUP, 'lock && !stopping', 'false']),
  mutant("A batch's declined lease counts as renewed", 'batchWithADeclinedLease', 'one-holder',
    [ROLL, 'declined.has(place)', 'false']),
  mutant('A batch counts from its replies', 'slowRepliesToABatch', 'one-holder',
    [ROLL, 'holding.from = sentAt', 'holding.from = this.#asked.length > 1 ? at : sentAt']),
];

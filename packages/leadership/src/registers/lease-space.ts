import { type Access, type Cells, extend, type Served, type Serving, type Space } from '@xstate-elect/communicate';
import { ballotSpace, hasClaim, isFirstAt, isRoundRequest } from '@xstate-elect/election';
import * as v from 'valibot';
import {
  aboveFloor,
  dropGrantsOf,
  endTerms,
  enterTerm,
  extendGrant,
  grantOf,
  isGrantedAway,
  isResting,
  type Lease,
  leaseAgeing,
  liveGrant,
  mergeLeases,
  mustBeStored,
  noteFinished,
  shortenGrantsOf,
  UNUSED,
  viewOf,
} from './lease';
import { listHolders } from './listing';
import {
  type ElectRequest,
  keyTopic,
  type LeaseNews,
  type LeaseRequest,
  listingPageSchema,
  listingSchema,
  openedSchema,
  type RequestOf,
  requestSchema,
  viewSchema,
} from './messages';
import { laterRest } from './rest';
import { copyLease, restoreLease, storeLease } from './stored-lease';

const ACCESS: Partial<Record<LeaseRequest['op'], Access>> = {
  peek: { reads: 'register', writes: 'nothing' },
  list: { reads: 'space', writes: 'nothing' },
  renew: { reads: 'register', writes: 'relaxed' },
  release: { reads: 'register', writes: 'relaxed' },
};

const DECLINED: Served<Lease> = { verdict: 'declined', body: null };

const vote = (before: Lease, after: Lease, body: unknown = null, news?: Served<Lease>['news']): Served<Lease> => ({
  verdict: 'ok',
  body,
  news,
  state: after === before ? undefined : after,
  volatile: !mustBeStored(before, after),
});

/** The term that a claim with `orLater` is for here: its own, that of an election under way, or else a new one. */
function termToClaim(
  state: Lease,
  { term: least, ticket }: ElectRequest,
  serving: Serving<Lease>,
  topic: string,
): number | undefined {
  const own = state.grants.find(({ owner }) => owner === ticket);
  if (own) return own.term;
  // Or a caller that hears no replies would take the key again with each resend, once its grant has run out.
  if (isFirstAt(state.ballots, ticket)) return state.term;
  if (liveGrant(state, serving.now)) return Math.max(least, state.term);
  return serving.hasWaiters(topic) ? undefined : Math.max(least, state.term + 1);
}

function claim(before: Lease, request: ElectRequest, serving: Serving<Lease>, topic: string): Served<Lease> {
  const term = termToClaim(before, request, serving, topic);
  if (term === undefined) return DECLINED;
  const served = elect(before, request, serving, term);
  return served.verdict === 'ok' ? { ...served, body: extend(served.body as object, { term }) } : served;
}

function elect(before: Lease, request: ElectRequest, serving: Serving<Lease>, term = request.term): Served<Lease> {
  const { lease, ticket } = request;
  // A ticket names only the term that it has settled on, so it does not count on what its claim opened beside that.
  const known = dropGrantsOf(endTerms(before, request.released), ticket, term);
  const old = grantOf(known, term);
  if (term < known.term || term <= known.released || term <= known.closed || old?.holder) return DECLINED;
  if (isGrantedAway(known, term, serving.now) || isResting(known, term, serving.wall)) return DECLINED;
  if (known.finished.includes(ticket)) return DECLINED;
  const entered = enterTerm(known, term);
  const { state: ballots, body } = ballotSpace.serve(entered.ballots, request, serving as Serving<never>);
  // A mere look at a term does not open it.
  const voted = ballots ? { ...entered, ballots: ballots as Cells } : known;
  const isFirstClaim = !hasClaim(entered.ballots) && hasClaim(ballots ?? {});
  // Later claims extend nothing, so a term whose winner has crashed runs out.
  if (!isFirstClaim && !isRoundRequest(request)) return vote(before, voted, body);
  const owner = old ? old.owner : isFirstClaim ? ticket : null;
  return vote(before, extendGrant(enterTerm(voted, term), { term, lease, owner, holder: null }, serving.now), body);
}

function renew(before: Lease, request: RequestOf<'renew'>, serving: Serving<Lease>, topic: string): Served<Lease> {
  const { term, lease, ticket, holder } = request;
  // That this term has a leader shows that no earlier one has, or ever will.
  const known = dropGrantsOf(holder ? endTerms(before, term - 1) : before, ticket, term);
  // Only a leader may renew below the highest term, or a stray candidate would unseat it.
  if (term <= known.released || (term < known.term && !holder)) return DECLINED;
  if (isGrantedAway(known, term, serving.now) || known.finished.includes(ticket)) return DECLINED;
  if (!holder && isResting(known, term, serving.wall)) return DECLINED;
  const announced = grantOf(known, term)?.holder ?? null;
  const kept = announced ?? (holder ? { id: holder.id, value: holder.value } : null);
  const led: LeaseNews | undefined =
    kept && !announced ? { type: 'led', key: serving.key, term, lease, holder: kept } : undefined;
  // Only the winner counts on this grant, so a loser's longer lease need not outlast its own.
  const grants = [{ term, lease, end: serving.now + lease, owner: ticket, holder: kept }];
  const ownRest = known.rest && known.rest.term >= term ? known.rest : null;
  const asked = request.rest ? { term, owner: ticket, from: serving.wall, length: request.rest } : null;
  const rest = laterRest(ownRest, asked);
  // The body shows that this replica keeps rests, which one of release 1 does not.
  const body = request.rest ?? null;
  return vote(before, { ...enterTerm(known, term), grants, rest }, body, led && { topic, body: led });
}

function release(
  before: Lease,
  { term, ticket }: RequestOf<'release'>,
  serving: Serving<Lease>,
  topic: string,
): Served<Lease> {
  const ended = endTerms(before, term);
  if (ended === before) return vote(before, before);
  const after = ticket === undefined ? ended : noteFinished(dropGrantsOf(ended, ticket), ticket);
  const body: LeaseNews = { type: 'released', key: serving.key, term };
  return { verdict: 'ok', body: null, news: { topic, body }, state: after };
}

function withdraw(before: Lease, { ticket, linger }: RequestOf<'withdraw'>, now: number): Served<Lease> {
  const rested = before.rest?.owner === ticket ? { ...before, rest: null } : before;
  const after = linger ? shortenGrantsOf(rested, ticket, now + linger) : dropGrantsOf(rested, ticket);
  return vote(before, after === before ? before : noteFinished(after, ticket));
}

function list({ after }: RequestOf<'list'>, serving: Serving<Lease>, topicOf: (key: string) => string): Served<Lease> {
  const topic = serving.key;
  const page = listHolders(serving, after ?? '', (key) => !topic || topicOf(key) === topic);
  const subscription = topic ? { topic, waiting: false } : undefined;
  return { verdict: 'ok', body: after === undefined ? page.holders : page, subscription };
}

/** Terms and grants, with each key's news under `topicOf(key)`. */
export const leaseSpaceOn = (topicOf: (key: string) => string): Space<Lease, LeaseRequest> => ({
  isRequest: (body): body is LeaseRequest =>
    v.is(requestSchema, body) && (body.op !== 'elect' || (body.released < body.term && ballotSpace.isRequest(body))),

  isAnswer(request, verdict, body) {
    if (verdict === 'final') return false;
    if (request.op === 'peek') return v.is(viewSchema, body);
    if (request.op === 'list') return v.is(listingPageSchema, body) || v.is(listingSchema, body);
    if (request.op === 'elect' && request.orLater && verdict === 'ok' && !v.is(openedSchema, body)) return false;
    return request.op !== 'elect' || verdict !== 'ok' || ballotSpace.isAnswer(request as ElectRequest, verdict, body);
  },

  access: ({ op }) => ACCESS[op],

  serve(stored, request, serving) {
    const state = stored ?? aboveFloor(UNUSED, serving.floor);
    switch (request.op) {
      case 'elect':
        return request.orLater
          ? claim(state, request as ElectRequest, serving, topicOf(serving.key))
          : elect(state, request as ElectRequest, serving);
      case 'renew':
        return renew(state, request, serving, topicOf(serving.key));
      case 'release':
        return release(state, request, serving, topicOf(serving.key));
      case 'withdraw':
        return withdraw(state, request, serving.now);
      case 'list':
        return list(request, serving, topicOf);
      case 'peek': {
        const subscription = { topic: topicOf(serving.key), waiting: request.waiting };
        const view = viewOf(state, serving, serving.subscribers(subscription.topic));
        return { verdict: view.remaining === 0 ? 'ok' : 'declined', body: view, subscription };
      }
    }
  },

  merge: mergeLeases,
  store: storeLease,
  copy: copyLease,
  restore: restoreLease,
  ageing: leaseAgeing,
});

export const leaseSpace: Space<Lease, LeaseRequest> = leaseSpaceOn(keyTopic);

import type { Access, Cells, Served, Serving, Space } from '@xstate-elect/communicate';
import { ballotSpace, hasClaim, isRoundRequest } from '@xstate-elect/election';
import * as v from 'valibot';
import {
  endTerms,
  enterTerm,
  extendGrant,
  grantOf,
  isGrantedAway,
  type Lease,
  mergeLeases,
  mustBeStored,
  restoreLease,
  storeLease,
  UNUSED,
  viewOf,
} from './lease';
import {
  type ElectRequest,
  keyTopic,
  type LeaseNews,
  type LeaseRequest,
  type Listing,
  listingSchema,
  type RequestOf,
  requestSchema,
  viewSchema,
} from './messages';

/** A listing is for people to read, so it stops at this many holders. */
const MOST_LISTED = 1000;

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

function elect(before: Lease, request: ElectRequest, serving: Serving<Lease>): Served<Lease> {
  const { term, lease, ticket } = request;
  const known = endTerms(before, request.released);
  const old = grantOf(known, term);
  if (term < known.term || term <= known.released || old?.holder) return DECLINED;
  if (isGrantedAway(known, term, serving.now)) return DECLINED;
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
  const known = holder ? endTerms(before, term - 1) : before;
  // Only a leader may renew below the highest term, or a stray candidate would unseat it.
  if (term <= known.released || (term < known.term && !holder)) return DECLINED;
  if (isGrantedAway(known, term, serving.now)) return DECLINED;
  const announced = grantOf(known, term)?.holder ?? null;
  const kept = announced ?? (holder ? { id: holder.id, value: holder.value } : null);
  const led: LeaseNews | undefined =
    kept && !announced ? { type: 'led', key: serving.key, term, lease, holder: kept } : undefined;
  // Only the winner counts on this grant, so a loser's longer lease need not outlast its own.
  const grants = [{ term, lease, end: serving.now + lease, owner: ticket, holder: kept }];
  return vote(before, { ...enterTerm(known, term), grants }, null, led && { topic, body: led });
}

function release(before: Lease, { term }: RequestOf<'release'>, serving: Serving<Lease>, topic: string): Served<Lease> {
  const after = endTerms(before, term);
  const body: LeaseNews = { type: 'released', key: serving.key, term };
  return { ...vote(before, after, null, after !== before ? { topic, body } : undefined), volatile: false };
}

function withdraw(before: Lease, { term, ticket }: RequestOf<'withdraw'>): Served<Lease> {
  const own = grantOf(before, term);
  if (own?.owner !== ticket) return vote(before, before);
  return vote(before, { ...before, grants: before.grants.filter((other) => other !== own) });
}

function list({ all, now }: Serving<Lease>): Listing {
  const listing: Listing = [];
  for (const [key, state] of all()) {
    const { token, holder } = viewOf(state, now, 0);
    if (holder && listing.push({ key, token, holder }) === MOST_LISTED) break;
  }
  return listing;
}

/** Terms and grants, with each key's news under `topicOf(key)`. */
export const leaseSpaceOn = (topicOf: (key: string) => string): Space<Lease, LeaseRequest> => ({
  isRequest: (body): body is LeaseRequest =>
    v.is(requestSchema, body) && (body.op !== 'elect' || (body.released < body.term && ballotSpace.isRequest(body))),

  isAnswer(request, verdict, body) {
    if (verdict === 'final') return false;
    if (request.op === 'peek') return v.is(viewSchema, body);
    if (request.op === 'list') return v.is(listingSchema, body);
    return request.op !== 'elect' || verdict !== 'ok' || ballotSpace.isAnswer(request as ElectRequest, verdict, body);
  },

  access: ({ op }) => ACCESS[op],

  serve(state = UNUSED, request, serving) {
    switch (request.op) {
      case 'elect':
        return elect(state, request as ElectRequest, serving);
      case 'renew':
        return renew(state, request, serving, topicOf(serving.key));
      case 'release':
        return release(state, request, serving, topicOf(serving.key));
      case 'withdraw':
        return withdraw(state, request);
      case 'list':
        return { verdict: 'ok', body: list(serving) };
      case 'peek': {
        const subscription = { topic: topicOf(serving.key), waiting: request.waiting };
        const view = viewOf(state, serving.now, serving.subscribers(subscription.topic));
        return { verdict: view.token === 0 ? 'ok' : 'declined', body: view, subscription };
      }
    }
  },

  merge: mergeLeases,
  store: storeLease,
  restore: restoreLease,
});

export const leaseSpace: Space<Lease, LeaseRequest> = leaseSpaceOn(keyTopic);

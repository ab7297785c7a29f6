import { checkpointSpace, fenceKey, highestFound } from '@xstate-elect/checkpoint';
import { electionSpace, gateMachine } from '@xstate-elect/election';
import { leaseSpace } from '../../../../../packages/leadership/src/registers/lease-space';
import { Interner } from '../interner';
import { Candidates, LEASE } from '../leases/candidates';
import { drive, PROCESSOR, quorumOf } from '../stack';
import { cached } from './stores';

// What is at stake while the list changes: one key of a real space, its callers, and what must never happen.
// A caller is a number in `people`, and a step of one is `{ to, sends }`. `judge` returns the state, with a `fault`
// if it has one and with what p has `won`, or nothing if no fault can come of it. `history` is what every old replica
// has served before.

const tables = () => ({ requests: new Interner(), replies: new Interner() });

/** Two real gates. If two could win, one has won outright, and that one is called p. */
function election() {
  const { requests, replies } = tables();
  const callers = new Interner();
  const people = callers.items;
  function step(before, act) {
    const { stack, asked, ending } = drive(before, undefined, act);
    if (ending?.error) throw ending.error;
    const request = ending ? undefined : requests.number(JSON.stringify(asked[0]));
    const status = ending?.output.outcome ?? stack[0].snapshot.value;
    const key = JSON.stringify([status, request, stack[0]?.snapshot.context]);
    return { to: callers.number(key, () => ({ stack, status, request })), sends: [] };
  }
  const begin = (ticket) => step([], ({ start }) => start(gateMachine, { scope: { ...PROCESSOR, ticket } })).to;
  const hear = cached((from, ...votes) =>
    step(people[from].stack, ({ send }) => {
      for (const answer of quorumOf(votes, replies)) send({ ...answer, at: { mono: 0, wall: 0 } });
    }),
  );
  function judge(state) {
    const [p, q] = state.cast.map((one) => people[one].status);
    if (p === 'win' && (q === 'win' || q === 'proceed')) return { ...state, fault: 'two winners' };
    const isOpen = (p === 'win' || p === 'claiming') && q !== 'lose' && q !== 'conceding';
    return isOpen ? { ...state, won: p === 'win' } : undefined;
  }
  const cast = ['p', 'q'].map(begin);
  return {
    space: electionSpace,
    key: 'k',
    requests,
    replies,
    people,
    cast,
    hear: (from, votes) => hear(from, ...votes),
    judge,
  };
}

/** Two real leaderships of a key that has had one term. The first to lead is called p. */
function lease() {
  const { requests, replies } = tables();
  const candidates = new Candidates(requests, replies);
  const people = candidates.states.items;
  function judge(state) {
    const [p, q] = state.cast.map((one) => people[one]);
    const leads = p.status === 'leading' && p.from === state.now;
    const token = p.token ?? state.won;
    if (q.status === 'leading' && token) {
      const fault = leads || q.from < state.now ? 'two holders' : q.token > token ? undefined : 'a token repeats';
      return fault && { ...state, fault };
    }
    if (q.status === 'leading' || q.status === 'gone' || (p.status === 'gone' && !token)) return undefined;
    return {
      ...state,
      won: token,
      cast: p.status === 'leading' && !leads ? state.cast.with(0, candidates.gone) : state.cast,
    };
  }
  return {
    ...{ space: leaseSpace, key: 'k', requests, replies, people, judge, lease: LEASE },
    history: [requests.number(JSON.stringify({ op: 'release', term: 1 }))],
    cast: ['p', 'q'].map((name) => candidates.idle(name, false)),
    start: (from, now) => candidates.start(from, now),
    hear: (from, votes, now) => candidates.hear(from, votes, now),
    quit: (from, now) => candidates.quit(from, now),
  };
}

/** Callers that make these calls to one shard, in order. One that has ended has what its last call `found`. */
function hosts(...scripts) {
  const { requests, replies } = tables();
  const callers = new Interner();
  const people = callers.items;
  const number = (body) => requests.number(JSON.stringify(body));
  const valueIn = (votes) => highestFound(votes.map((vote) => replies.items[vote].body)).found[0]?.value;
  function at(who, done, found) {
    const { needsAll, ...body } = scripts[who][done] ?? {};
    return callers.number(JSON.stringify({ who, done, found, needsAll, request: body.op && number(body) }));
  }
  function hear(from, votes) {
    const { who, done } = people[from];
    return { to: at(who, done + 1, scripts[who][done].op === 'read' ? valueIn(votes) : undefined), sends: [] };
  }
  const cast = scripts.map((_, who) => at(who, 0));
  return { space: checkpointSpace, key: fenceKey('s'), requests, replies, people, cast, hear, number, valueIn };
}

const write = (sequence, value) => ({ op: 'write', token: 1, sequence, values: [['x', value]] });

/** A host writes while the next host reads. Whichever ends first, the read must show a write that is acknowledged. */
function checkpoint() {
  const subject = hosts([write(1, 'entity')], [{ op: 'read', token: 2, names: ['x'] }]);
  function judge(state) {
    const [writer, reader] = state.cast.map((one) => subject.people[one]);
    if (reader.found) return undefined;
    return writer.done && reader.done ? { ...state, fault: 'an acknowledged write is lost' } : state;
  }
  return { ...subject, judge };
}

/** A host has every replica confirm the marker of an entity, and purges it. From then on no quorum may show the entity. */
function purge() {
  const removal = { op: 'write', token: 1, sequence: 3, values: [], purge: { names: ['x'], horizon: 0 } };
  const subject = hosts([{ ...write(2, 'marker'), needsAll: true }, removal]);
  const look = subject.number({ op: 'read', names: ['x'] });
  function judge(state, quorumsFor) {
    const isDeleted = subject.people[state.cast[0]].done > 0;
    const isBack = isDeleted && quorumsFor(state, look).some((votes) => subject.valueIn(votes) === 'entity');
    return isBack ? { ...state, fault: 'a deleted entity is back' } : state;
  }
  return { ...subject, judge, removes: true, history: [subject.number(write(1, 'entity'))] };
}

/** Nobody calls. Wherever nothing more can happen, every live member must vote in the new list. */
const progress = () => ({ ...hosts(), judge: (state) => state, mustFinish: true });

export const SUBJECTS = { election, lease, checkpoint, purge, progress };

import { Interner } from '../interner';
import { Candidates, LEASE } from './candidates';
import { Replicas } from './replicas';

const NONE = -1;

/**
 * The moves between the states of one key. In a state, each of `replicas` is `[set, ...votes]`, with the vote that
 * each candidate has from it for its open call. `late` has the votes that reach a candidate only after the lease.
 */
function createWorld(options) {
  const [requests, replies] = [new Interner(), new Interner()];
  const candidates = new Candidates(requests, replies);
  const replicas = new Replicas(options, requests, replies);
  const people = candidates.states.items;
  const names = ['p', 'q'];
  const withoutVotes = (state, who) => state.replicas.map((one) => one.with(1 + who, NONE));

  function advance(state, who, { to, sends }) {
    const sent = [...new Set([...state.sent, ...sends])].sort((a, b) => a - b);
    const next = { ...state, sent, cast: state.cast.with(who, to), replicas: withoutVotes(state, who) };
    const { status, token, from } = people[to];
    if (status !== 'leading') return next;
    const isShared = state.cast.some((other) => people[other].status === 'leading');
    const broken = isShared || from < state.now ? 'two holders' : token > state.token ? undefined : 'a token repeats';
    return { ...next, token, fault: state.fault ?? broken };
  }

  /** A whole lease passes, so every grant ends, and every leadership. */
  function passLease(state) {
    const cast = state.cast.map((one) => (people[one].status === 'leading' ? candidates.gone : one));
    const later = state.replicas.map((one) => one.with(0, replicas.at(one[0], LEASE)));
    return state.late.reduce(
      (next, votes, who) => (votes ? advance(next, who, candidates.hear(cast[who], votes, LEASE)) : next),
      { ...state, now: LEASE, cast, replicas: later, late: names.map(() => null) },
    );
  }

  function* votesFor(state, who) {
    const { request } = people[state.cast[who]];
    const first = Math.max(...state.replicas.map((one) => one[1 + who]));
    for (const [place, replica] of state.replicas.entries()) {
      for (const [vote, set] of replica[1 + who] === NONE ? replicas.votes(replica[0], request) : []) {
        const next = { ...state, replicas: state.replicas.with(place, replica.with(0, set).with(1 + who, vote)) };
        const tell = (more) => () =>
          `${names[who]}: ${'abc'[place]} answers ${JSON.stringify(requests.items[request])} with ${JSON.stringify(replies.items[vote].body)}${more}`;
        if (first === NONE) {
          yield [next, tell('')];
          continue;
        }
        const votes = [first, vote].sort((a, b) => a - b);
        yield [advance(next, who, candidates.hear(state.cast[who], votes, state.now)), tell('')];
        const delayed = { ...next, replicas: withoutVotes(next, who), late: state.late.with(who, votes) };
        if (state.now === 0) yield [delayed, tell(', which is heard late')];
      }
    }
  }

  /** Each next state, and a function that says in words how it comes about. */
  function* movesFrom(state) {
    if (!state.cast.some((one) => ['idle', 'asking'].includes(people[one].status))) return;
    if (state.now === 0 && state.sent.length > 0) yield [passLease(state), () => 'a lease passes'];
    for (const [who, one] of state.cast.entries()) {
      const { status } = people[one];
      if (status === 'gone' || state.late[who]) continue;
      const [move, words] = status === 'idle' ? ['start', 'starts'] : ['quit', 'withdraws or releases'];
      yield [advance(state, who, candidates[move](one, state.now)), () => `${names[who]} ${words}`];
      if (status === 'asking') yield* votesFor(state, who);
    }
  }

  const widen = (state) => ({
    ...state,
    replicas: state.replicas.map((one) => one.with(0, replicas.widen(one[0], state.sent))),
  });

  const keyOf = ({ now, token, sent, cast, late, replicas: row }) =>
    `${now} ${token} ${sent} ${cast} ${late.join('/')} ${row.map(String).sort().join('/')}`;

  const start = {
    now: 0,
    token: 0,
    sent: [],
    cast: names.map((name) => candidates.idle(name, options.old.includes(name))),
    late: names.map(() => null),
    replicas: Array(3).fill([replicas.empty, ...names.map(() => NONE)]),
  };
  const castOf = ({ cast }) => cast.map((one) => people[one]);
  return { start: widen(start), movesFrom, widen, keyOf, castOf, registers: replicas.states.items };
}

const scheduleTo = ({ before, tell }) => (before ? [...scheduleTo(before), tell()] : []);

/**
 * Visits every state of one key with two candidates and three replicas, breadth first, and stops at the first fault.
 * No replica goes past the term `terms`. Those named in `old` claim as release 1 does.
 */
export function searchLeases({ terms = 2, old = [], onState } = {}) {
  const world = createWorld({ terms, old });
  const seen = new Set([world.keyOf(world.start)]);
  const result = () => ({ states: seen.size, registers: world.registers.map(({ plain }) => plain) });
  const queue = [{ state: world.start }];
  for (const node of queue) {
    for (const [next, tell] of world.movesFrom(node.state)) {
      if (next.fault) return { ...result(), fault: next.fault, schedule: scheduleTo({ before: node, tell }) };
      const cast = world.castOf(next);
      onState?.(cast, node.state);
      // Nobody is left who could begin to lead.
      if (cast.every(({ status }) => status === 'gone' || status === 'leading')) continue;
      const state = world.widen(next);
      if (seen.size < seen.add(world.keyOf(state)).size) queue.push({ state, before: node, tell });
    }
    node.state = undefined;
  }
  return result();
}

import { Interner } from './interner';
import { Participants } from './participants';
import { Replicas } from './replicas';

const permutations = (items) =>
  items.length < 2
    ? [items]
    : items.flatMap((item, at) => permutations(items.toSpliced(at, 1)).map((rest) => [item, ...rest]));

const isOver = ({ status }) => status !== 'idle' && status !== 'running';

/**
 * The moves between the states of one election. A state is a tuple: a number for each participant, one for each
 * replica, and last the set of those who started after a loss, as bits.
 *
 * A reply is heard at once or never: hearing it early only lets the next request leave early, and that can be delayed.
 * The other reductions are explained where they are made, here and in replicas.ts.
 */
export function createWorld(options) {
  const { participants: k, replicas: n, reduce } = options;
  const requests = new Interner();
  const replies = new Interner();
  const people = new Participants(options, requests, replies);
  const replicas = new Replicas(options, requests, replies);
  const persons = people.states.items;
  const registers = replicas.states.items;
  const orders = permutations([...Array(n).keys()]);
  const tickets = [...'pqrs'].slice(0, k);
  const leastNames = new Map();
  const castOf = (state) => tickets.map((_, who) => persons[state[who]]);

  function advance(state, who, { to, sends }) {
    const hasLeft = persons[to].left !== persons[state[who]].left;
    state[who] = to;
    for (const request of sends) for (let at = k; at < k + n; at++) state[at] = replicas.post(state[at], request);
    if (!reduce || !hasLeft) return state;
    const active = castOf(state).filter((person) => !isOver(person));
    for (let at = k; at < k + n; at++) {
      for (const slot of registers[state[at]].slots) {
        if (active.every(({ left }) => left.includes(slot))) state[at] = replicas.forget(state[at], slot);
      }
    }
    return state;
  }

  /** The request of `who` reaches a replica and the reply is heard. `trail` lists what the move is made of. */
  function exchange(state, who, visit, trail) {
    const from = state[who];
    const { request } = persons[from];
    for (let replica = 0; replica < n; replica++) {
      for (const { to, reply, late } of replicas.answers(state[k + replica], request)) {
        for (const step of people.hear(from, replica, reply)) {
          if (reduce && step.to === from) continue;
          const next = state.slice();
          next[k + replica] = to;
          advance(next, who, step);
          const longer = trail && [
            ...trail,
            ...late.map((one) => [replica, one]),
            [replica, request, who, reply, step.coin],
          ];
          // An acknowledgement shows nothing, so those of one write may as well come together.
          const goesOn = reduce && persons[step.to].request === request && !requests.items[request].read;
          if (goesOn && step.sends.length === 0) exchange(next, who, visit, longer);
          else visit(next, longer);
        }
      }
    }
  }

  /** Calls `visit` with each next state and, if `trail` is given, with what happens on the way. */
  function eachMove(state, visit, trail) {
    const cast = castOf(state);
    if (cast.every(isOver)) return;
    // Nobody else will touch a straggler's slot again, so its moves there may as well come first.
    const active = cast.filter((person) => !isOver(person));
    const isAlone = (person) =>
      active.every((other) => other === person || other.left.includes(requests.items[person.request]?.slot));
    const straggler = reduce ? cast.findIndex((person) => person.status === 'running' && isAlone(person)) : -1;
    if (straggler >= 0) return exchange(state, straggler, visit, trail);
    for (let who = 0; who < k; who++) {
      if (cast[who].status === 'running') exchange(state, who, visit, trail);
      if (cast[who].status !== 'idle') continue;
      const next = state.slice();
      if (cast.some((other) => other.status === 'lost')) next[k + n] |= 1 << who;
      visit(advance(next, who, people.start(state[who])), [[undefined, undefined, who]]);
    }
    for (let replica = 0; !reduce && replica < n; replica++) {
      for (const request of registers[state[k + replica]].pending) {
        visit(state.with(k + replica, replicas.serve(state[k + replica], request).to), [[replica, request]]);
      }
    }
  }

  /** The least text for these participants and this row, one entry a replica, under any renaming of the replicas. */
  function leastName(members, row) {
    if (members.length === 0) return row.toSorted().join();
    const plain = `${members}/${row}`;
    if (!leastNames.has(plain)) {
      const renamings = orders.map((order, index) => {
        const moved = row.map((_, replica) => row[order.indexOf(replica)]);
        return `${members.map((member) => people.renamed(member, order, index))}/${moved}`;
      });
      leastNames.set(plain, renamings.sort()[0]);
    }
    return leastNames.get(plain);
  }

  /**
   * The same for states that differ only in the replicas' names. A call touches one slot and may go to any quorum,
   * so each slot has its replicas renamed on its own, until a tombstone that has reached only some ties them together.
   */
  function keyOf(state) {
    if (!reduce) return state.join();
    const [members, row] = [state.slice(0, k), state.slice(k, k + n)];
    const views = row.map((one) => registers[one]);
    if (views.some(({ awaitsTombstone }) => awaitsTombstone !== views[0].awaitsTombstone)) {
      return `${state[k + n]} ${leastName(members, row)}`;
    }
    const slotOf = (member) => requests.items[persons[member].request]?.slot;
    let key = `${state[k + n]} ${views[0].awaitsTombstone} ${members.filter((member) => !slotOf(member))}`;
    for (const slot of [...new Set([...views.flatMap(({ slots }) => slots), ...members.map(slotOf)])].sort()) {
      if (!slot) continue;
      const callers = members.filter((member) => slotOf(member) === slot);
      key += ` ${leastName(
        callers,
        views.map(({ parts }) => parts[slot] ?? -1),
      )}`;
    }
    return key;
  }

  function tell([replica, request, who, reply, coin]) {
    if (replica === undefined) return `${tickets[who]} starts`;
    const asked = `${JSON.stringify(requests.items[request])} reaches ${'abcdefg'[replica]}`;
    if (who === undefined) return `${asked}, and no reply is heard`;
    return `${tickets[who]}: ${asked}, which says ${JSON.stringify(replies.items[reply])}${coin ? `; flips ${coin}` : ''}`;
  }

  const start = [...tickets.map((ticket) => people.idle(ticket)), ...Array(n).fill(replicas.empty), 0];
  return { start, eachMove, keyOf, castOf, tell };
}

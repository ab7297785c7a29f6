import { serve } from '@xstate-elect/replica';
import { leaseSpace as space } from '../../../../../packages/leadership/src/registers/lease-space';
import { Interner } from '../interner';

const BEYOND = -1;

/**
 * What one replica may hold, by number: a set of states, each a register with its stored form and the floor.
 * Replicas never talk to each other here, so all that the callers have not seen of one is left open in its set.
 */
export class Replicas {
  states = new Interner();
  sets = new Interner();
  #terms;
  #requests;
  #replies;
  #widened = new Map();

  constructor({ terms }, requests, replies) {
    this.#terms = terms;
    this.#requests = requests;
    this.#replies = replies;
    this.empty = this.#setOf([this.#intern({ now: 0, floor: 0 })]);
  }

  /** With all that may come of these requests, in any order and number, and of what a replica does by itself. */
  widen(set, sent) {
    const key = `${set} ${sent}`;
    if (!this.#widened.has(key)) {
      const found = new Set(this.sets.items[set].members);
      for (const state of found) {
        for (const next of this.#ownMoves(state)) found.add(next);
        for (const request of sent) {
          const { to } = this.#serve(state, request);
          if (to !== BEYOND) found.add(to);
        }
      }
      this.#widened.set(key, this.#setOf(found));
    }
    return this.#widened.get(key);
  }

  /** Each vote that it may give, as `[reply, set]`: what it says, and what it may hold once it has said that. */
  votes(set, request) {
    const { members, votes } = this.sets.items[set];
    if (votes[request]) return votes[request];
    const byReply = new Map();
    for (const state of members) {
      const { to, vote } = this.#serve(state, request);
      if (to !== BEYOND && vote !== undefined) byReply.set(vote, (byReply.get(vote) ?? new Set()).add(to));
    }
    votes[request] = [...byReply].map(([reply, states]) => [reply, this.#setOf(states)]);
    return votes[request];
  }

  at(set, now) {
    const found = this.sets.items[set];
    found.later ??= this.#setOf(Array.from(found.members, (one) => this.#intern({ ...this.#plain(one), now })));
    return found.later;
  }

  #serve(from, request) {
    const { served } = this.states.items[from];
    if (served[request]) return served[request];
    const { now, floor, register, stored } = this.#plain(from);
    const question = this.#requests.items[request];
    const holdings = { now, wall: now, floor, read: () => register };
    const { state = register, volatile, verdict, body } = serve(space, { key: 'k', body: question }, holdings);
    if (!space.isRequest(question) || !space.isAnswer(question, verdict, body)) {
      throw new Error(`malformed: ${JSON.stringify({ question, verdict, body })}`);
    }
    const next = { now, floor, register: state, stored: state === register || volatile ? stored : space.store(state) };
    served[request] = {
      to: state?.term > this.#terms ? BEYOND : this.#intern(next),
      vote: verdict === 'ok' ? this.#replies.number(JSON.stringify({ verdict, body })) : undefined,
    };
    return served[request];
  }

  /** It forgets another key, restarts, sweeps, or forgets this key. */
  #ownMoves(from) {
    const state = this.states.items[from];
    if (state.moves) return state.moves;
    const { now, floor, register, stored } = state.plain;
    const { expire, isIdle, floorFor } = space.ageing;
    const moves = floor + 1 < this.#terms ? [{ ...state.plain, floor: floor + 1 }] : [];
    if (register) {
      const swept = expire(register, { mono: now, wall: now });
      moves.push({ now, floor, register: stored && space.restore(stored, now), stored });
      if (swept !== register) moves.push({ now, floor, register: swept, stored: space.store(swept) });
      if (isIdle(register)) moves.push({ now, floor: Math.max(floor, floorFor(register)) });
    }
    state.moves = moves.map((move) => this.#intern(move));
    return state.moves;
  }

  #plain(state) {
    return this.states.items[state].plain;
  }

  #intern(plain) {
    return this.states.number(JSON.stringify(plain), () => ({ plain, served: [] }));
  }

  #setOf(states) {
    const members = Int32Array.from(states).sort();
    return this.sets.number(Buffer.from(members.buffer).toString('latin1'), () => ({ members, votes: [] }));
  }
}

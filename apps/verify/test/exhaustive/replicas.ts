import { electionSpace } from '@xstate-elect/election';
import { Interner } from './interner';

const byKey = ([a], [b]) => (a < b ? -1 : 1);

/** Every state of a replica, by number: its register, and the requests that may still reach it. */
export class Replicas {
  states = new Interner();
  #parts = new Interner();
  #requests;
  #replies;
  #reduce;

  constructor({ reduce }, requests, replies) {
    this.#requests = requests;
    this.#replies = replies;
    this.#reduce = reduce;
    this.empty = this.#intern({}, []);
  }

  /** Serves a request, which stays on its way so that it can come again. Returns `{ to, reply }`. */
  serve(from, request) {
    const { served, register, pending } = this.states.items[from];
    if (served[request]) return served[request];
    const question = this.#requests.items[request];
    const { state = register, verdict, body } = electionSpace.serve(register, question, {});
    if (!electionSpace.isRequest(question) || !electionSpace.isAnswer(question, verdict, body)) {
      throw new Error(`malformed: ${JSON.stringify({ question, verdict, body })}`);
    }
    served[request] = {
      to: this.#intern(state, pending),
      reply: this.#replies.number(JSON.stringify({ verdict, body })),
    };
    return served[request];
  }

  /**
   * Each way to answer a request, after any `late` ones that bear on the answer. Writes commute, so until its slot
   * is read, a write that has not arrived is as good as one that has.
   */
  answers(from, request) {
    const { answered } = this.states.items[from];
    if (answered[request]) return answered[request];
    const { slot, read } = this.#requests.items[request];
    const bears = (other) => other.slot === undefined || (read && other.slot === slot);
    const ways = new Map([[from, []]]);
    for (const [state, late] of this.#reduce ? ways : []) {
      for (const other of this.states.items[state].pending.filter((one) => bears(this.#requests.items[one]))) {
        const { to } = this.serve(state, other);
        if (other !== request && !ways.has(to)) ways.set(to, [...late, other]);
      }
    }
    answered[request] = [...ways].map(([state, late]) => ({ ...this.serve(state, request), late }));
    return answered[request];
  }

  post(from, request) {
    const { posted, register, pending } = this.states.items[from];
    posted[request] ??= this.#intern(register, [...new Set([...pending, request])]);
    return posted[request];
  }

  /** Drops a slot that nobody will read again. */
  forget(from, slot) {
    const { forgotten, register, pending } = this.states.items[from];
    const { [slot]: _, ...rest } = register;
    forgotten[slot] ??= this.#intern(
      rest,
      pending.filter((request) => this.#requests.items[request].slot !== slot),
    );
    return forgotten[slot];
  }

  #intern(given, all) {
    const register = Object.fromEntries(Object.entries(given).sort(byKey));
    // Registers only grow, so a request that changes nothing now never will.
    const matters = (request) => electionSpace.serve(register, this.#requests.items[request], {}).state !== undefined;
    const isWrite = (request) => this.#requests.items[request].put !== undefined || matters(request);
    const pending = all.filter(this.#reduce ? matters : isWrite).sort((a, b) => a - b);
    return this.states.number(JSON.stringify([register, pending]), () => {
      const slotOf = (request) => this.#requests.items[request].slot;
      const slots = [...new Set([...Object.keys(register), ...pending.map(slotOf)])].filter(Boolean);
      const partOf = (slot) => [slot, register[slot], pending.filter((request) => slotOf(request) === slot)];
      const parts = Object.fromEntries(slots.map((slot) => [slot, this.#parts.number(JSON.stringify(partOf(slot)))]));
      const awaitsTombstone = pending.some((request) => !slotOf(request));
      return { register, pending, slots, parts, awaitsTombstone, served: [], answered: [], posted: [], forgotten: {} };
    });
  }
}

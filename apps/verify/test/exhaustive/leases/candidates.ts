import { leadershipMachine } from '@xstate-elect/leadership';
import { Interner } from '../interner';
import { drive, PROCESSOR, quorumOf } from '../stack';

export const LEASE = 1000;

const stampOf = (now) => ({ mono: now, wall: now });

/** Every state that a leadership has been seen in between two calls, by number. A step is `{ to, sends }`. */
export class Candidates {
  states = new Interner();
  #requests;
  #replies;

  constructor(requests, replies) {
    this.#requests = requests;
    this.#replies = replies;
    this.gone = this.#intern({ status: 'gone', stack: [] });
  }

  /** `isOld`: its first claim names its term, as that of release 1 does. */
  idle(ticket, isOld) {
    return this.#intern({ status: 'idle', ticket, isOld, stack: [] });
  }

  start(from, now) {
    const { ticket } = this.states.items[from];
    return this.#step(from, 'start', now, ({ start, send }) => {
      start(leadershipMachine, { processor: PROCESSOR.processor, key: 'k', lease: LEASE });
      send({ type: 'processor.attached', ...PROCESSOR, id: ticket, n: 3, protocol: 'fast', ticket, at: stampOf(now) });
    });
  }

  /** Its call has these votes, which are a quorum. */
  hear(from, votes, now) {
    const times = { sentAt: stampOf(this.states.items[from].askedAt), at: stampOf(now) };
    return this.#step(from, votes.join(), now, ({ send }) => {
      for (const answer of quorumOf(votes, this.#replies)) send({ ...answer, ...times });
    });
  }

  /** A candidate gives up, as it does when it is declined. A leader's job ends. */
  quit(from, now) {
    const type = this.states.items[from].status === 'leading' ? 'job.settled' : 'resign';
    return this.#step(from, 'quit', now, ({ sendToTop }) => sendToTop({ type }));
  }

  #step(from, name, now, act) {
    const before = this.states.items[from];
    before.steps[`${name} ${now}`] ??= this.#take(before, now, act);
    return before.steps[`${name} ${now}`];
  }

  #take({ stack: before, ticket, isOld }, now, act) {
    const { stack, asked, told, ending } = drive(before, undefined, act);
    if (ending) throw ending.error;
    // No time passes within a lease, so a grant that lingers is taken to end at once.
    const number = ({ linger, orLater, ...body }) =>
      this.#requests.number(JSON.stringify({ ...body, orLater: isOld ? undefined : orLater }));
    const [{ snapshot }, , gate] = stack;
    const { token, from } = snapshot.context;
    const [request] = asked.map(number);
    const sends = told.map(number);
    if (snapshot.hasTag('leading')) {
      return { to: this.#intern({ status: 'leading', ticket, stack, token, from: from.mono }), sends };
    }
    if (snapshot.matches('releasing')) return { to: this.gone, sends: [...sends, request] };
    if (!snapshot.matches('candidate')) return { to: this.gone, sends };
    // Past its claim at the gate it could win only in the rounds, which the search of an election covers.
    if (gate?.snapshot.matches('claiming') === false) {
      return this.#take({ stack }, now, ({ sendToTop }) => sendToTop({ type: 'resign' }));
    }
    const to = this.#intern({ status: 'asking', ticket, isOld, stack, request, askedAt: now });
    return { to, sends: [...sends, request] };
  }

  #intern(state) {
    const stack = state.stack.map(({ snapshot: { value, context } }) => [value, context]);
    return this.states.number(JSON.stringify({ ...state, stack }), () => ({ ...state, steps: {} }));
  }
}

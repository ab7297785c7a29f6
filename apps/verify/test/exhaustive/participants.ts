import { ReplicaList } from '@xstate-elect/communicate';
import { electionMachine } from '@xstate-elect/election';
import { Interner } from './interner';
import { drive, PROCESSOR } from './stack';

const AT = { mono: 0, wall: 0 };

/** The search took it that nobody returns to this slot, so it must begin again. */
export class Revisited {
  constructor(slot) {
    this.slot = slot;
  }
}

/** Every state that a participant has been seen in, by number. Each step between two of them is computed once. */
export class Participants {
  states = new Interner();
  #options;
  #requests;
  #replies;

  constructor(options, requests, replies) {
    this.#options = options;
    this.#requests = requests;
    this.#replies = replies;
  }

  idle(ticket) {
    return this.#intern({ ticket, status: 'idle', stack: [], left: [], request: -1 });
  }

  /** A step is `{ to, sends, coin }`. Starting has one outcome, and a reply has two if it leads to a flip. */
  start(from) {
    const state = this.states.items[from];
    const { replicas: n, protocol } = this.#options;
    state.started ??= this.#step(from, undefined, undefined, ({ start, send }) => {
      const { ticket } = state;
      start(electionMachine, { processor: PROCESSOR.processor, key: 'k' });
      send({ type: 'processor.attached', ...PROCESSOR, id: ticket, n, protocol, ticket, at: AT });
    });
    return state.started;
  }

  hear(from, replica, reply) {
    const { steps } = this.states.items[from];
    const index = reply * this.#options.replicas + replica;
    if (steps[index]) return steps[index];
    const replicas = new ReplicaList([...'abcdefg'].slice(0, this.#options.replicas));
    const event = {
      type: 'answer',
      replicas,
      epoch: 0,
      from: replicas.ids[replica],
      ...this.#replies.items[reply],
      at: AT,
    };
    const toss = (coin) => this.#step(from, { replica, reply }, coin, ({ send }) => send(event));
    const high = toss('high');
    steps[index] = high.coin ? [high, toss('low')] : [high];
    return steps[index];
  }

  /** The state that the same history leads to when the replicas are renamed by `order`. */
  renamed(number, order, orderIndex) {
    const state = this.states.items[number];
    if (state.twins[orderIndex] === undefined) {
      const { from, heard, coin } = state.origin ?? {};
      const steps = heard && this.hear(this.renamed(from, order, orderIndex), order[heard.replica], heard.reply);
      state.twins[orderIndex] = steps ? steps.find((step) => step.coin === coin).to : number;
    }
    return state.twins[orderIndex];
  }

  #step(from, heard, toss, act) {
    const before = this.states.items[from];
    const { stack, asked, told, flipped, ending } = drive(before.stack, toss, act);
    if (ending?.error) throw ending.error;
    const coin = flipped ? toss : undefined;
    const origin = { from, heard, coin };
    const numbered = (bodies) => bodies.map((body) => this.#requests.number(JSON.stringify(body)));
    const { ticket } = before;
    const round = stack[1]?.snapshot.context.round;
    if (ending || (round > this.#options.rounds && stack[1].snapshot.matches('sifting'))) {
      const status = ending ? (ending.output.won ? 'won' : 'lost') : 'cut off';
      const winner = ending?.output.winner;
      const to = this.#intern({ ticket, status, winner, stack: [], left: [], request: -1 }, origin);
      return { to, sends: numbered(told), coin };
    }
    const request = numbered(asked).at(-1) ?? before.request;
    const [was, slot] = [before.request, request].map((one) => this.#requests.items[one]?.slot);
    if (before.left.includes(slot)) throw new Revisited(slot);
    const leaves = was !== undefined && was !== slot && !this.#options.revisited.includes(was);
    const left = leaves ? [...before.left, was].sort() : before.left;
    const to = this.#intern({ ticket, status: 'running', stack, left, request, round }, origin);
    return { to, sends: numbered([...asked, ...told]), coin };
  }

  #intern(state, origin) {
    const stack = state.stack.map(({ snapshot: { value, context } }) => [value, context]);
    return this.states.number(JSON.stringify({ ...state, stack }), () => ({ ...state, origin, steps: [], twins: [] }));
  }
}

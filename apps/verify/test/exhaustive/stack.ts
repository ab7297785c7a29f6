import { ReplicaList, refTo } from '@xstate-elect/communicate';
import { firstStep, nextStep } from '@xstate-elect/test-paths/step';
import { doneEvent, errorEvent } from '@xstate-elect/xstate-adapter';

// One participant's production machines as an immutable value: the snapshots of the election, of the procedure that
// it has invoked, and so on down to `communicate`. Their actions run for real, on a caller that only takes notes.

let result;
let coin;

const caller = {
  address: 'exhaustive search',
  random() {
    result.flipped = true;
    return coin === 'high' ? 0 : 1 - Number.EPSILON;
  },
  report() {},
  calls: {
    open({ body }) {
      result.asked.push(body);
      return { close() {} };
    },
    tell: ({ body }) => result.told.push(body),
  },
};

/** It is passed to the machines as a processor passes itself. */
export const PROCESSOR = refTo(caller);

/** The events that end a call with these numbered replies, from a list of which they are just a quorum. */
export function quorumOf(votes, replies) {
  const replicas = new ReplicaList([...'abcdefg'].slice(0, 2 * votes.length - 1));
  return votes.map((vote, at) => ({
    type: 'answer',
    replicas,
    epoch: 0,
    from: replicas.ids[at],
    ...replies.items[vote],
  }));
}

/** Lets `act` send events to the machines. Returns the new stack, the requests, and how the outermost one ended. */
export function drive(before, toss, act) {
  const stack = [...before];
  coin = toss;
  result = { stack, asked: [], told: [], flipped: false, ending: undefined };

  function end(depth, id, event) {
    stack.length = depth;
    if (depth > 0) send(depth - 1, event(id));
    else result.ending = event(id);
  }

  function take(depth, id, { snapshot, actions }) {
    const running = stack[depth + 1]?.actor;
    stack[depth] = { ...stack[depth], id, snapshot };
    const mailbox = [];
    const self = { subscribe() {}, send: (event) => mailbox.push(event) };
    try {
      for (const { type, exec, info, params } of actions)
        if (!type.startsWith('xstate.')) exec({ ...info, self }, params);
    } catch (error) {
      return end(depth, id, () => errorEvent(id, error));
    }
    if (snapshot.status === 'done') return end(depth, id, () => doneEvent(id, snapshot.output));
    if (snapshot.status === 'error') return end(depth, id, () => errorEvent(id, snapshot.error));
    const child = Object.values(snapshot.children).find(({ logic }) => logic.root);
    if (child && child !== running) start(depth + 1, child.id, child.logic, child.options.input, child);
    else if (!child) stack.length = depth + 1;
    for (const event of mailbox) send(depth, event);
  }

  function start(depth, id, machine, input, actor) {
    stack.length = depth;
    stack[depth] = { actor };
    take(depth, id, firstStep(machine, input));
  }

  function send(depth, event) {
    take(depth, stack[depth].id, nextStep(stack[depth].snapshot, event));
  }

  act({
    start: (machine, input) => start(0, machine.id, machine, input),
    send: (event) => send(stack.length - 1, event),
    sendToTop: (event) => send(0, event),
  });
  return result;
}

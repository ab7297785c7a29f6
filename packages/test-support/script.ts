import { describeLink, linkOf } from '@xstate-elect/communicate';
import { onTestFinished } from 'vitest';
import { createActor, fromCallback, SimulatedClock } from 'xstate';
import { startProcessor } from '../xstate-elect/src/index';

/** A cluster in which no message moves until the test says so. Replicas are `a`, `b`, … */
export function script({ size = 3, protocol = 'fast' } = {}) {
  const replicas = [...'abcdefg'].slice(0, size);
  const clock = new SimulatedClock();
  const inboxes = new Map();
  const processors = new Map();
  const flight = [];
  const transport = fromCallback(({ input: { id }, sendBack, receive }) => {
    inboxes.set(id, sendBack);
    receive(({ to, message }) => flight.push(...to.map((peer) => ({ from: id, to: peer, message }))));
    return () => inboxes.delete(id);
  });

  const hand = ({ from, to, message }) =>
    inboxes.get(to)?.({ type: 'received', from, messages: [JSON.parse(JSON.stringify(message))] });

  /** Takes the matching messages off the network. */
  const take = (matches) => flight.filter(matches).map((letter) => flight.splice(flight.indexOf(letter), 1)[0]);

  /** Delivers the matching messages, and those that they cause, until none is left. */
  function flow(matches = (_) => true) {
    for (let letters = take(matches); letters.length > 0; letters = take(matches)) letters.forEach(hand);
  }

  function start(id, options = {}) {
    processors.get(id)?.stop();
    processors.set(id, startProcessor({ id, replicas, protocol, transport, clock, ...options }));
    return processors.get(id);
  }

  /** Runs `machine` on a guest of its own. Its coins are `coins` in turn: 0 is high, 0.99 is low. */
  function run(id, machine, { coins = [], key = 'k', space = 'election', ...input } = {}) {
    const processor = start(id, { random: () => coins.shift() ?? 0 });
    const scope = { ...describeLink(linkOf(processor)), ticket: id, space, key };
    const actor = createActor(machine, { input: { processor, key, scope, ...input } });
    actor.subscribe({ error: () => {} });
    return actor.start();
  }

  /** Delivers `id`'s latest request to the replicas in `to`, and their replies. Returns the requests. */
  function call(id, to) {
    const { message } = flight.findLast(({ from }) => from === id);
    const letters = take((letter) => letter.message === message && to.includes(letter.to));
    letters.forEach(hand);
    flow((letter) => letter.to === id && letter.message.call === message.call);
    return letters;
  }

  /** Lets `id` make calls to these replicas until `actor` ends. Returns how many it made. */
  function finish(id, actor, to) {
    let calls = 0;
    for (; actor.getSnapshot().status === 'active' && calls < 200; calls++) call(id, to);
    return calls;
  }

  onTestFinished(() => {
    for (const processor of processors.values()) processor.stop();
  });
  for (const id of replicas) start(id);
  flow();
  return { replicas, clock, flight, processors, hand, take, flow, start, run, call, finish };
}

export const outputOf = (actor) => actor.getSnapshot().output;

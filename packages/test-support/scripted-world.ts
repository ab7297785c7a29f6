import { newParticipant } from '@xstate-elect/communicate';
import { runtimeOf } from '@xstate-elect/processor';
import { stepOf, stream } from '@xstate-elect/simulator';

// What may become of a letter, besides a delay in milliseconds.
export const HELD = Number.POSITIVE_INFINITY;
export const LOST = [];

const COINS = { high: 0, low: 0.999 };
const MOST_CALLS = 200;

/** What a letter asks, such as `renew`, `claim` or `close`. A reply is just `reply`. */
function kindOf({ message: { type, body } }) {
  if (type !== 'request') return type;
  return body.slot ? stepOf(body).kind : (body.op ?? 'tombstone');
}

/** A pattern is a predicate, or lists what it allows, as in `{ from: 'p0', to: 'r0 r1', kind: 'renew' }`. */
function fits(letter, pattern) {
  if (typeof pattern === 'function') return pattern(letter);
  const factOf = (what) => (what === 'kind' ? kindOf(letter) : letter[what]);
  return Object.entries(pattern).every(([what, allowed]) => allowed.split(' ').includes(factOf(what)));
}

/**
 * The moves with which a test directs a simulated world. A letter takes 1 ms until `route` says otherwise.
 * Where a move takes `replicas`, that is a list of ids or a text that holds them, such as `'ab'` or `'r0 r1'`.
 */
export function scripted(world, seed = 1) {
  const letters = [];
  const nextCoins = new Map();
  let rules = [];

  const delaysOf = (letter) => rules.find(({ pattern }) => fits(letter, pattern))?.fate ?? 1;
  world.hooks.route = (letter) => {
    letters.push(letter);
    return delaysOf(letter);
  };

  /** Gives matching letters this fate from now on. Returns a function that ends the rule and lets its held ones go. */
  function route(pattern, fate) {
    const rule = { pattern, fate };
    rules.unshift(rule);
    return () => {
      rules = rules.filter((other) => other !== rule);
      for (const letter of inFlight(pattern))
        if (letter.due === HELD && delaysOf(letter) !== HELD) world.delay(letter, 1);
    };
  }

  const wait = (ms) => world.advance(ms);

  /** Runs until `holds`, for at most `ms`. Returns whether it came to hold. */
  function until(holds, ms = 5000) {
    const end = world.now + ms;
    while (!holds() && world.nextAt <= end) world.step();
    return Boolean(holds());
  }

  /** The matching letters that were ever sent. */
  function sent(pattern = {}) {
    world.settle();
    return letters.filter((letter) => fits(letter, pattern));
  }

  const inFlight = (pattern = {}) => [...world.inFlight].filter((letter) => fits(letter, pattern));

  /** Takes the matching letters off the network, and returns them. */
  function take(pattern = {}) {
    world.settle();
    const taken = inFlight(pattern);
    for (const letter of taken) world.drop(letter);
    return taken;
  }

  /** Delivers a copy of a letter now, as JSON. The letter may be an old one, or made up. */
  const hand = (letter) =>
    world.deliver(world.duplicate({ ...letter, message: JSON.parse(JSON.stringify(letter.message)) }));

  /** Delivers the matching letters, and those that they cause, until none is left. */
  function flow(pattern = {}) {
    for (let taken = take(pattern); taken.length > 0; taken = take(pattern)) taken.forEach(hand);
  }

  /** Delivers the matching letters to or from these replicas, in the order of the replicas. Returns them. */
  function exchange(replicas, end, matches) {
    const taken = take((letter) => replicas.includes(letter[end]) && matches(letter));
    taken.sort((a, b) => replicas.indexOf(a[end]) - replicas.indexOf(b[end])).forEach(hand);
    return taken;
  }

  const lastRequest = (id) => sent(({ from, message }) => from === id && message.call).at(-1)?.message;

  /** `id`'s latest request reaches these replicas, and no reply is heard. Returns the letters. */
  function write(id, replicas) {
    const request = lastRequest(id);
    return exchange(replicas, 'to', ({ message }) => message === request);
  }

  /** `id`'s latest request reaches these replicas, and their replies are heard. Returns the letters of both ways. */
  function call(id, replicas) {
    const request = lastRequest(id);
    const requests = write(id, replicas);
    const replies = exchange(replicas, 'from', ({ to, message }) => to === id && message.call === request?.call);
    return { requests, replies };
  }

  /** As `call`, but one replica at a time, and no further once `id` has moved on. Returns whether any replied. */
  function callInTurn(id, replicas) {
    const request = lastRequest(id);
    const inOrder = world.replicas.filter((one) => replicas.includes(one));
    inOrder.sort((a, b) => replicas.indexOf(a) - replicas.indexOf(b));
    return inOrder.filter((one) => lastRequest(id) === request && call(id, [one]).replies.length > 0).length > 0;
  }

  /** `id` makes calls to these replicas for as long as they answer. Returns how many it made. */
  function finish(id, replicas) {
    let calls = 0;
    while (calls < MOST_CALLS && callInTurn(id, replicas)) calls++;
    return calls;
  }

  /** Sets the next coins of `id`, each `'high'` or `'low'`. The first use must come before its processor starts. */
  function coins(id, ...sides) {
    const random = stream(seed, `coins ${id}`);
    nextCoins.set(id, sides);
    world.host(id).overrides.random ??= () => COINS[nextCoins.get(id).shift()] ?? random();
  }

  /** Starts a processor with these options, in place of any that has its id, and returns it. */
  function start(id, options = {}) {
    world.host(id).overrides = options;
    world.restart(id);
    return processorOf(id);
  }

  const processorOf = (id) => world.host(id).processor;

  /** Runs `machine` on a guest of its own. Its coins are `coins` in turn, and then always high. */
  function run(id, machine, { coins = [], key = 'k', space = 'election', ...input } = {}) {
    const processor = start(id, { random: () => COINS[coins.shift() ?? 'high'] });
    const scope = { ...newParticipant(runtimeOf(processor)), ticket: id, space, key };
    // The published procedures take a key, and those that they invoke take a scope.
    const actor = world.run(id, machine, {
      key,
      ...(!machine.implementations.actors.attachment && { scope }),
      ...input,
    });
    actor.subscribe({ error: () => {} });
    return actor.start();
  }

  const network = { route, sent, inFlight, take, hand, flow, write, call, callInTurn, finish };
  return { world, wait, until, ...network, coins, start, processorOf, run };
}

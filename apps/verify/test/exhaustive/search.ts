import { Revisited } from './participants';
import { createWorld } from './world';

function faultIn(cast, latecomers) {
  const count = (status) => cast.filter((person) => person.status === status).length;
  const winner = cast.findIndex(({ status }) => status === 'won');
  if (count('won') > 1) return 'two winners';
  // Those who are idle may never start.
  if (count('lost') > 0 && count('lost') + count('idle') === cast.length) return 'no winner';
  if (winner >= 0 && latecomers & (1 << winner)) return 'a loss before the winner started';
  if (cast.some((person) => person.winner && person.winner !== cast[winner]?.ticket)) return 'the wrong winner named';
}

function scheduleTo(world, { state, before }) {
  if (!before) return [];
  const moves = new Map();
  world.eachMove(before.state, (next, trail) => moves.set(next.join(), trail), []);
  return [...scheduleTo(world, before), ...moves.get(state.join()).map(world.tell)];
}

function explore(options) {
  const world = createWorld(options);
  const seen = new Set([world.keyOf(world.start)]);
  const queue = [{ state: world.start }];
  for (const node of queue) {
    const cast = world.castOf(node.state);
    options.onState?.(cast);
    const fault = faultIn(cast, node.state.at(-1));
    if (fault) return { states: seen.size, fault, schedule: scheduleTo(world, node) };
    world.eachMove(node.state, (state) => {
      if (seen.size < seen.add(world.keyOf(state)).size) queue.push({ state, before: node });
    });
  }
  return { states: seen.size };
}

/**
 * Visits every state of one election, breadth first, and stops at the first fault. A participant that would take
 * more pills than `rounds` is cut off, as if it had crashed. The PreRound after its last pill still runs.
 */
export function search({ protocol, rounds, participants = 2, replicas = 3, reduce = true, onState }) {
  for (const revisited = []; ; ) {
    try {
      return explore({ protocol, rounds, participants, replicas, reduce, onState, revisited });
    } catch (error) {
      if (!(error instanceof Revisited)) throw error;
      revisited.push(error.slot);
    }
  }
}

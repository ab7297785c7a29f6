import { changeStepOf } from '@xstate-elect/simulator/changes/change-step';
import { HELD, LOST, schedule } from './schedule';

/** Long enough for a whole change or a whole election, if nothing holds it up. */
export const WHILE = 400;

const isAmong = (ids, id) => ids === undefined || ids.split(' ').includes(id);

/** Matches the letters of these steps of a change. Like the steps, `from` and `to` are texts such as `'r0 r1'`. */
export const step =
  (steps, { from, to } = {}) =>
  (letter) =>
    isAmong(steps, changeStepOf(letter)) && isAmong(from, letter.from) && isAmong(to, letter.to);

/** For schedules in which each list must be the one of its epoch, and all hosts are of one cluster. */
export function changeMoves(s, world) {
  /** Starts the newcomers and the change. Returns an object that gets `error` and `isOver`. */
  function propose(add, remove = '', by = 'operator') {
    const [added, removed] = [add, remove].map((ids) => ids.split(' ').filter(Boolean));
    const outcome = {};
    for (const id of added) if (world.host(id).life === 0) world.join(id);
    world.change(by, { add: added, remove: removed }, (error) => Object.assign(outcome, { error, isOver: true }));
    return outcome;
  }

  /** Demands that the list comes to be this one, and that all of it votes. */
  function expectList(ids, ms) {
    const isThere = () => world.voters.join(' ') === ids && world.voters.every((id) => world.host(id).voting);
    s.demand('changes', s.until(isThere, ms));
  }

  /** It reaches only these replicas. */
  const confine = (id, replicas) => s.route(({ from, to }) => from === id && !isAmong(replicas, to), LOST);

  return {
    ...s,
    propose,
    expectList,
    confine,
    change(...args) {
      const outcome = propose(...args);
      s.demand('changes', s.until(() => outcome.isOver) && !outcome.error);
      s.wait(WHILE);
    },
    /** Takes a change as far as the copy ahead, and stops it there. Returns the function that lets it be decided. */
    prepare(...args) {
      const letGo = s.route(step('accept'), HELD);
      propose(...args);
      s.demand(
        'changes',
        s.until(() => s.sent(step('accept')).length > 0),
      );
      s.route(step('copy'), LOST);
      s.wait(5);
      return () => {
        letGo();
        s.wait(WHILE);
      };
    },
    /** A participant makes its call, and reaches only these replicas. */
    beginAt(id, replicas) {
      confine(id, replicas);
      s.begin(id);
      s.wait(WHILE);
    },
    /** Those that have left never hear that the new list votes, so they keep their state. */
    keepLeavers: () => s.route({ from: world.replicas.join(' '), kind: 'ping' }, LOST),
  };
}

/** The setting of an upgraded cluster whose list may change. */
export const changeable = ({ replicas = 3, cluster, ...more } = {}) => ({
  replicas,
  changes: {},
  cluster: { floors: Array(replicas).fill(0), ...cluster },
  ...more,
});

/** By default an election. p0 is given the first list, and the other participants have `join`. */
export const changeSchedule = (play, setting) =>
  schedule({ participants: 2, seeds: [1], ...changeable(setting) }, (s, world) => {
    for (const id of s.simulation.participants.slice(1)) world.host(id).join({ isGuest: true });
    play(changeMoves(s, world), world);
  });

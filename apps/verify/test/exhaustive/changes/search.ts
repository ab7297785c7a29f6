import { Interner } from '../interner';
import { createReplicas } from './replicas';
import { cached, createStores } from './stores';
import { SUBJECTS } from './subjects';

const subsetsOf = (items, size) =>
  size === 0
    ? [[]]
    : items.flatMap((item, at) => subsetsOf(items.slice(at + 1), size - 1).map((rest) => [item, ...rest]));

/** In a state, `heard` has the votes of each caller's open call, and `left` what remains of each budget. */
function createWorld({ subject: name, change, without, interleaved = false, inTurn = false, ...budgets }) {
  const subject = SUBJECTS[name]();
  const { people, requests, history = [] } = subject;
  const [from, to] = change.split('>');
  const stores = createStores(subject, without);
  const { lists, start, atRest, anonymous, movesOf, changed, votes, answerOf } = createReplicas(
    { from, to, without, removes: subject.removes },
    stores,
  );
  const tallies = new Interner();
  const NO_VOTES = tallies.number('[]');

  const replacing = (state, ...ones) => ({
    ...state,
    replicas: state.replicas.map((old) => ones.find((one) => one?.id === old.id) ?? old),
  });
  const spend = (state, budget) =>
    budget ? { ...state, left: { ...state.left, [budget]: state.left[budget] - 1 } } : state;
  const remember = (state, sends) => ({
    ...state,
    sent: state.left.late > 0 ? [...new Set([...state.sent, ...sends])].sort() : [],
  });
  const advance = (state, who, { to, sends }) =>
    remember({ ...state, cast: state.cast.with(who, to), heard: state.heard.with(who, NO_VOTES) }, sends);

  const deliver = cached((one, request, now) => {
    const { to, vote, removals } = stores.serve(one.store, request, now);
    const answer = vote === undefined ? vote : tallies.number(JSON.stringify({ ...answerOf(one), vote }));
    return [changed(one, { store: to, removals: one.removals + removals }), answer];
  });

  /** The real list counts the votes. A caller that has heard from the new list asks the old one no more. */
  const count = cached((heard, answer, needsAll) => {
    const { epoch } = tallies.items[answer];
    const list = lists[epoch];
    const before = tallies.items[heard];
    if (before.some((one) => one.epoch > epoch)) return undefined;
    const carried = before.filter((one) => one.epoch === epoch || without === 'separate epochs');
    const after = list.hear(
      carried.map((one) => ({ ...one, epoch })),
      tallies.items[answer],
    );
    const all = lists[without === 'all of the current list' ? 0 : epoch].ids.length;
    const isWon = list.tally(after, needsAll ? all : list.quorum) === 'won';
    return isWon ? { won: after.map(({ vote }) => vote).sort() } : { heard: tallies.number(JSON.stringify(after)) };
  });

  function* callsOf(state, who) {
    const isIdle = people[state.cast[who]].status === 'idle';
    const asking = isIdle ? advance(state, who, subject.start(state.cast[who], state.now)) : state;
    const caller = asking.cast[who];
    const { request, needsAll, status } = people[caller];
    if (status === 'leading' && state.left.late > 0)
      yield [advance(state, who, subject.quit(caller, state.now)), () => `${'pq'[who]} releases`];
    for (const one of request === undefined ? [] : state.replicas.filter(votes)) {
      const [after, answer] = deliver(one, request, state.now);
      const tally = answer !== undefined && count(asking.heard[who], answer, needsAll);
      if (!tally) continue;
      const served = remember(replacing(asking, after), [request]);
      const next = tally.won
        ? advance(served, who, subject.hear(caller, tally.won, state.now))
        : { ...served, heard: served.heard.with(who, tally.heard) };
      yield [
        next,
        () =>
          `${'pq'[who]}: ${one.id} votes for ${JSON.stringify(requests.items[request])}${tally.won ? ', which ends the call' : ''}`,
      ];
    }
  }

  /**
   * The pulls of one merge follow each other, unless a crash or a wipe of that member or of a source comes between.
   * Any other step could as well come first. `merging` is the member that is part way.
   */
  function* movesAt(state, one, merging) {
    for (const [after, words, budget, source, isPartWay] of movesOf(one, state)) {
      if (after === one || (budget && !(state.left[budget] > 0))) continue;
      if (merging && one !== merging && budget !== 'crashes' && budget !== 'wipes') continue;
      const next = spend(replacing(state, after, source), budget);
      if (!isPartWay || interleaved) {
        yield [next, () => `${one.id} ${words}`];
        continue;
      }
      for (const other of next.replicas.filter(({ id }) => id === one.id || id in after.cursors)) {
        for (const [last, tell] of movesAt(next, other, after)) yield [last, () => `${one.id} ${words}; ${tell()}`];
      }
    }
  }

  /** Each next state, and a function that says in words how it comes about. */
  function* movesFrom(state) {
    const isOpen = !inTurn || state.won;
    for (const who of state.cast.keys()) if (who === 0 || isOpen) yield* callsOf(state, who);
    if (subject.lease && state.now === 0 && isOpen) yield [{ ...state, now: subject.lease }, () => 'a lease passes'];
    for (const one of state.replicas) {
      yield* movesAt(state, one);
      for (const request of votes(one) ? state.sent : []) {
        const [after] = deliver(one, request, state.now);
        if (after !== one)
          yield [
            remember(spend(replacing(state, after), 'late'), []),
            () => `${one.id} gets ${JSON.stringify(requests.items[request])} late`,
          ];
      }
    }
  }

  /** The votes of every quorum that could answer this request now. */
  const quorumsFor = ({ replicas, now }, request) =>
    lists.flatMap(({ epoch, quorum }) => {
      const voters = replicas.filter((one) => one.epoch === epoch && votes(one));
      return subsetsOf(
        voters.map(({ store }) => stores.serve(store, request, now).vote),
        quorum,
      );
    });

  const withVotes = cached((one, ...heard) => {
    const given = heard.map((tally) => tallies.items[tally].find((answer) => answer.from === one.id));
    return tallies.number(JSON.stringify([anonymous(one), given.map((answer) => answer && { ...answer, from: '' })]));
  });

  /** States that differ only in which replica is which have one key. */
  function keyOf({ replicas, cast, heard, now, won, sent }) {
    const isAnonymous = replicas.every((one) => anonymous(one) !== undefined);
    const row = isAnonymous
      ? replicas.map((one) => withVotes(one, ...heard)).sort()
      : `${replicas.map(({ number }) => number)}/${heard}`;
    return `${row} ${cast} ${now} ${won} ${sent}`;
  }

  const settled = (state) =>
    state.heard.every((one) => one === NO_VOTES) ? { ...state, replicas: atRest(state.replicas) } : state;
  const isUnfinished = ({ replicas }) =>
    subject.mustFinish && replicas.some(({ id, epoch, isDead }) => to.includes(id) && !isDead && epoch !== 1);

  const store = history.reduce((held, request) => stores.serve(held, request, 0).to, stores.empty);
  const first = {
    replicas: start(store),
    cast: subject.cast,
    heard: subject.cast.map(() => NO_VOTES),
    now: 0,
    sent: [],
    left: budgets,
  };
  return {
    start: remember(first, history),
    movesFrom,
    keyOf,
    isUnfinished,
    judge: (state) => subject.judge(settled(state), quorumsFor),
  };
}

const covers = (left, other) => left === other || Object.keys(left).every((budget) => left[budget] >= other[budget]);
const scheduleTo = ({ before, words }) => (before ? [...scheduleTo(before), words] : []);

/**
 * Visits every state of one `change` of the list, such as `abc>abd`, breadth first, and stops at the first fault.
 * `without` names a rule to switch off. With `inTurn`, q begins and time passes only once p has won. With `interleaved`,
 * anything may come between the pulls of a merge. The other options say how often a thing may happen in a schedule:
 * `crashes`, `wipes`, `deaths`, `erasures` of a leaver, pages copied `ahead`, `sweeps`, and requests that arrive `late`.
 */
export function searchChange(options) {
  const world = createWorld(options);
  const seen = new Map([[world.keyOf(world.start), [world.start.left]]]);
  const found = (fault, node) => ({ states: seen.size, fault, schedule: scheduleTo(node) });
  for (let level = [{ state: world.start }]; level.length > 0; ) {
    const nextLevel = [];
    for (const node of level) {
      const here = world.keyOf(node.state);
      let isEnd = true;
      for (const [moved, tell] of world.movesFrom(node.state)) {
        const state = world.judge(moved);
        if (!state) continue;
        if (state.fault) return found(state.fault, { before: node, words: tell() });
        const key = world.keyOf(state);
        isEnd &&= key === here || state.left !== node.state.left;
        // A state that was met with more left of every budget can do all that this one can.
        const budgets = seen.get(key) ?? [];
        if (budgets.some((left) => covers(left, state.left))) continue;
        seen.set(key, [...budgets, state.left]);
        nextLevel.push({ state, before: node, words: tell() });
      }
      if (isEnd && world.isUnfinished(node.state)) return found('the change is stuck', node);
      node.state = undefined;
    }
    level = nextLevel;
  }
  return { states: seen.size };
}

import { ReplicaList } from '@xstate-elect/communicate';
import { Interner } from '../interner';
import { cached } from './stores';

const cachedMoves = (moves) => cached((...given) => [...moves(...given)]);

/**
 * Seal, merge and resume, from the list `from` (epoch 0) to the list `to` (epoch 1), each a text of one-letter ids.
 * A replica is sealed when it first shows that: until then it cannot be told from one whose messages are slow.
 */
export function createReplicas({ from, to, without, removes }, stores) {
  const lists = [from, to].map((ids, epoch) => new ReplicaList([...ids], epoch));
  const [old, next] = lists;
  const ids = [...new Set(from + to)];
  const known = new Interner();
  /** What a replica keeps only in memory while it pulls. */
  const unpulled = { opened: null, cursors: {}, ends: [], page: null, copy: null };
  const blank = {
    epoch: null,
    isSealed: false,
    isNamed: false,
    isDead: false,
    life: 0,
    store: stores.empty,
    lives: [],
  };

  /**
   * Equal states are one object, with one `number`. `epoch` is that whose state it holds, `isNamed` says that the new
   * list names its incarnation, and `run` counts its restarts. `ends` has the sealed sources that it has wholly merged.
   */
  function changed({ number: _, ...replica }, change) {
    const state = { ...replica, ...change };
    return known.items[known.number(JSON.stringify(state), () => ({ ...state, number: known.items.length }))];
  }

  const newcomer = (id) => ({ id, ...blank, ...unpulled, isNamed: true, run: 0, removals: 0 });
  const votes = ({ epoch, isSealed }) => epoch !== null && !isSealed;
  const answerOf = ({ id, epoch, lives }) => ({ from: id, verdict: 'ok', epoch, lives });
  const emptied = (one, change) => changed(one, { ...unpulled, store: stores.empty, lives: [], ...change });
  const markOf = ({ run, removals }) => `${run} ${without === 'removal counts of sources' ? 0 : removals}`;
  const openings = (sources) => Object.fromEntries(sources.map((source) => [source.id, markOf(source)]));
  const sealed = (one) => (one.epoch === 0 ? changed(one, { isSealed: true }) : one);

  function restarted(one, now) {
    if (one.epoch === null) return emptied(one);
    const isSealed = one.isSealed && without !== 'a durable seal';
    return changed(one, {
      ...unpulled,
      isSealed,
      store: stores.restart(one.store, now),
      run: one.run + 1,
      removals: 0,
    });
  }

  function pageFor(member, source, isFinal, now, only) {
    const [run, cursor] = member.cursors[source.id] ?? [];
    const page = stores.page(source.store, run === source.run ? cursor : stores.empty, isFinal, now, only);
    return { page, cursors: only ? member.cursors : { ...member.cursors, [source.id]: [source.run, source.store] } };
  }

  const absorbed = (member, { page, cursors }, now) =>
    changed(member, { store: stores.absorb(member.store, page, now), cursors });

  /** A newcomer takes nothing unless the source is as it was opened. Otherwise it throws all away, and opens anew. */
  function readyFor(member, source, sources) {
    if (member.epoch === 0 || member.opened?.[source.id] === markOf(source)) return member;
    const isKept = without === 'opening all sources first' && member.opened && !member.opened[source.id];
    if (isKept) return changed(member, { opened: { ...member.opened, ...openings([source]) } });
    return begin(
      member.id,
      member.life,
      JSON.stringify(openings(without === 'opening all sources first' ? [source] : sources)),
    );
  }

  const begin = cached((id, life, opened) => changed(newcomer(id), { life, opened: JSON.parse(opened) }));

  const copyAhead = cachedMoves(function* (member, source, now) {
    const names = stores.namesIn(source.store);
    for (const only of names.length > 1 ? [undefined, ...names] : [undefined]) {
      const page = pageFor(member, source, false, now, only);
      // A page is slow only where that may matter: at a member that may remove a register meanwhile.
      const after =
        member.epoch === null || !removes
          ? absorbed(member, page, now)
          : changed(member, { page: { ...page, removals: member.removals } });
      yield [after, `copies ${only ?? 'all'} ahead from ${source.id}`, 'ahead'];
    }
  });

  const merge = cachedMoves(function* (member, source, now) {
    const hear = (ends, one) => old.hear(ends, { ...answerOf(one), lives: without === 'lives' ? [] : one.lives });
    const pulled = source === member ? member : absorbed(member, pageFor(member, source, true, now), now);
    const merged = changed(sealed(pulled), { ends: source.epoch === 0 ? hear(member.ends, source) : member.ends });
    const ends = member.epoch === 0 ? hear(merged.ends, member) : merged.ends;
    const isDone =
      source.epoch === 1 || old.tally(ends, without === 'a quorum of seals' ? old.overlap : old.quorum) === 'won';
    const words = `merges the ${source.epoch === 0 ? 'sealed' : 'voting'} ${source.id}`;
    const shown = source === member ? undefined : sealed(source);
    if (!isDone) return yield [merged, words, undefined, shown, true];
    const entered = changed(merged, {
      ...unpulled,
      epoch: 1,
      isSealed: false,
      store: stores.save(merged.store),
      lives: [],
    });
    yield [entered, `${words}, and votes in the new list`, undefined, shown];
    yield [restarted(merged, now), `${words}, and crashes before it votes`, 'crashes', shown];
  });

  function* pull(member, state, isDecided) {
    const sources = state.replicas.filter(({ epoch }) => epoch !== null);
    for (const source of sources) {
      if (source === member && old.quorum > 1) continue;
      const ready = readyFor(member, source, sources);
      yield* merge(ready, source, state.now);
      const isAhead = state.left.ahead > 0 && source !== member && !isDecided && !member.page;
      if (isAhead) yield* copyAhead(ready, source, state.now);
    }
  }

  /** A replica without state copies voters of one epoch, which record its new life. */
  const recover = cachedMoves(function* (one, source, now) {
    const { epoch } = source;
    if (epoch === null || !lists[epoch].has(one.id) || (source.isSealed && without !== 'no copy from a seal')) return;
    const list = lists[epoch];
    const begun = one.copy?.epoch === epoch ? one : emptied(one, { copy: { epoch, from: [] } });
    if (begun.copy.from.includes(source.id)) return;
    const shown = changed(source, { lives: list.withLife(one.id, one.life, source.lives) });
    const lives = list.ids.map((id) => Math.max(list.lifeOf(id, begun.lives), list.lifeOf(id, shown.lives)));
    const store = stores.absorb(begun.store, stores.page(source.store, stores.empty, true, now), now);
    const copy = { epoch, from: [...begun.copy.from, source.id].sort() };
    const isDone = copy.from.length === list.overlap;
    const after = changed(
      begun,
      isDone ? { epoch, lives, store: stores.save(store), copy: null } : { lives, store, copy },
    );
    yield [after, `recovers from ${source.id}${isDone ? ', and votes' : ''}`, undefined, shown];
  });

  /** What a replica does by itself, or has happen to it. */
  const alone = cachedMoves(function* (one, now, isDecided, mayErase) {
    if (one.page) {
      const isStale = one.page.removals !== one.removals && without !== 'own removal count';
      yield [
        changed(isStale ? one : absorbed(one, one.page, now), { page: null }),
        `${isStale ? 'drops' : 'takes in'} its page`,
      ];
    }
    for (const [words, store] of one.epoch === null ? [] : stores.sweeps(one.store, now))
      yield [changed(one, { store }), words, 'sweeps'];
    if (mayErase && one.epoch === 0 && !next.has(one.id)) yield [emptied(one, blank), 'erases', 'erasures'];
    // A list that is decided after the wipe names the new incarnation.
    const isNamed = !isDecided || without === 'named incarnations';
    yield [emptied(one, { ...blank, isNamed, life: one.life + 1, run: one.run + 1, removals: 0 }), 'is wiped', 'wipes'];
    yield [restarted(one, now), 'crashes', 'crashes'];
    yield [emptied(one, { ...blank, isDead: true }), 'dies for good', 'deaths'];
  });

  /** Each move is `[its next state, words, the budget that it uses, its source's next state, whether it is part way]`. */
  function* movesOf(one, state) {
    const { replicas, now } = state;
    if (one.isDead) return;
    const voting = replicas.filter(({ epoch }) => epoch === 1).length;
    const isDecided = voting > 0 || replicas.some(({ isSealed }) => isSealed);
    if (next.has(one.id) && (one.epoch === 0 || (one.epoch === null && one.isNamed)))
      yield* pull(one, state, isDecided);
    if (one.epoch === null && one.life > 0) for (const source of replicas) yield* recover(one, source, now);
    yield* alone(one, now, isDecided, voting >= (without === 'a patient leaver' ? 1 : next.quorum));
  }

  const start = (store) => ids.map((id) => changed(newcomer(id), old.has(id) ? { epoch: 0, store } : {}));

  const isPulling = ({ opened, cursors, page, copy, ends }) =>
    opened || page || copy || ends.length + Object.keys(cursors).length > 0;
  const uncounted = cached((one) =>
    changed(one, { run: 0, removals: 0, lives: [], ...(one.epoch !== null && { life: 0, isNamed: true }) }),
  );
  /** With no vote held and no pull under way, nothing is left that runs, removals and lives could be compared with. */
  const atRest = (replicas) => (replicas.some(isPulling) ? replicas : replicas.map((one) => uncounted(one)));

  /** Its number without its id, but for the lists that it is in. Undefined if it has a note of another replica. */
  const anonymous = cached((one) =>
    isPulling(one) || one.lives.length > 0
      ? undefined
      : changed(one, { id: lists.map((list) => list.has(one.id)) }).number,
  );

  return { lists, start, atRest, anonymous, movesOf, changed, votes, answerOf };
}

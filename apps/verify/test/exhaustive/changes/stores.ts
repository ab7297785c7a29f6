import { serve } from '@xstate-elect/replica';
import { Interner } from '../interner';

const sorted = (object) => Object.fromEntries(Object.entries(object).sort(([a], [b]) => (a < b ? -1 : 1)));
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([name, one]) => [name, change(one)]));

/** Computes the result for the same arguments once. */
export function cached(compute) {
  const known = new Map();
  return (...given) => {
    let map = known;
    for (const one of given) map = map.get(one) ?? map.set(one, new Map()).get(one);
    if (!map.has(compute)) map.set(compute, compute(...given));
    return map.get(compute);
  };
}

/**
 * What one replica may hold, by number, and what the real space makes of it. A store has its registers in memory and on
 * disk, its floor, and the highest floor that a page has shown, which is `lifted`.
 */
export function createStores({ space, key, requests, replies }, without) {
  const [stores, pages] = [new Interner(), new Interner()];
  const { ageing, store = (state) => state, copy = store } = space;
  const above = (state, floor) => (state && ageing ? ageing.aboveFloor(state, floor) : state);
  const number = ({ live, disk, floor, lifted }) =>
    stores.number(JSON.stringify({ live: sorted(live), disk: sorted(disk), floor, lifted }));
  const read = ({ live, lifted }, name) => above(live[name], lifted);
  const put = (held, name, state, isStored) => ({
    ...held,
    live: { ...held.live, [name]: state },
    disk: isStored ? { ...held.disk, [name]: state && store(state) } : held.disk,
  });

  return {
    empty: number({ live: {}, disk: {}, floor: 0, lifted: 0 }),
    namesIn: cached((from) => Object.keys(stores.items[from].live)),

    serve: cached((from, request, now) => {
      let held = stores.items[from];
      const holdings = { now, wall: now, floor: held.floor, read: (name) => read(held, name) };
      const {
        state,
        others = [],
        volatile,
        verdict,
        body,
      } = serve(space, { key, body: requests.items[request] }, holdings);
      if (state) held = put(held, key, state, !volatile);
      for (const [name, other] of others) held = put(held, name, other ?? undefined, true);
      const vote = verdict === 'ok' ? replies.number(JSON.stringify({ verdict, body })) : undefined;
      return { to: number(held), vote, removals: others.filter(([, other]) => !other).length };
    }),

    /** What has changed since the store was `cursor`. With `only`, the page has room for that register alone. */
    page: cached((from, cursor, isFinal, now, only) => {
      const { live, floor } = stores.items[from];
      const entries = Object.entries(live).filter(([name, state]) => {
        const isChanged = JSON.stringify(state) !== JSON.stringify(stores.items[cursor].live[name]);
        if (!ageing || ageing.isIdle(state)) return isChanged && (only ?? name) === name;
        return isFinal && (isChanged || without !== 'marking at the seal');
      });
      return pages.number(JSON.stringify({ entries: entries.map(([name, state]) => [name, copy(state, now)]), floor }));
    }),

    absorb: cached((into, page, now) => {
      let held = stores.items[into];
      const { entries, floor } = pages.items[page];
      for (const [name, stored] of entries) {
        const [own, incoming] = [read(held, name), space.restore(stored, now)];
        const merged = own ? space.merge(own, incoming) : above(incoming, without === 'own floor' ? 0 : held.floor);
        held = put(held, name, merged, without !== 'storing a live merge');
      }
      const lifted = without === 'floor on all registers' ? 0 : Math.max(held.lifted, floor);
      return number({ ...held, floor: Math.max(held.floor, floor), lifted });
    }),

    save: cached((from) => number({ ...stores.items[from], disk: mapValues(stores.items[from].live, store) })),

    restart: cached((from, now) => {
      const held = stores.items[from];
      return number({ ...held, live: mapValues(held.disk, (stored) => space.restore(stored, now)) });
    }),

    /** What a sweep may leave, as `[words, store]`. */
    sweeps: cached((from, now) => {
      const held = stores.items[from];
      if (!ageing || !held.live[key]) return [];
      const swept = ageing.expire(held.live[key], { mono: now, wall: now });
      const forgotten = { ...put(held, key, undefined, true), floor: Math.max(held.floor, ageing.floorFor(swept)) };
      return [
        ...(swept === held.live[key] ? [] : [['ends a grant', number(put(held, key, swept, true))]]),
        ...(ageing.isIdle(swept) ? [['forgets the key', number(forgotten)]] : []),
      ];
    }),
  };
}

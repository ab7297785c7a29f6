import { HELD, LOST, schedule } from './schedule';

export const LEASE = 400;
/** Long enough for a request and its answer, and shorter than the pause before a resend. */
export const MOMENT = 40;

export const SINGLETON = {};
export const ENTITIES = { entities: { ids: ['a'], shards: 1, idle: 60_000 } };
/** An entity leaves memory after a quarter of a lease. */
export const BRIEF_ENTITIES = { entities: { ids: ['a'], shards: 1, idle: LEASE / 4 } };

/** Matches the letters between senders and hosts, on their way to the replica that relays them. */
export const relayed = (type, sender) => (letter) => {
  const { space, key, body } = letter.message;
  return space === 'relay' && body.type === type && (type === 'parcel' ? letter.from : key) === sender;
};

function movesOf(s, world) {
  const { history, procedure } = s.simulation;
  const copyOf = (id) => procedure.copies.findLast(({ participant }) => participant.host.id === id);
  const hasRead = (id) => s.sent({ from: id, kind: 'read' }).length > 0;
  const post = (id, wish) => copyOf(id).request({ actor: 'a', op: 'ask', ...wish });

  /** Starts a host, and waits until it has taken over. */
  function host(id) {
    s.begin(id);
    s.demand(
      'takes-over',
      s.until(() => hasRead(id)),
    );
    s.wait(MOMENT);
  }

  return {
    ...s,
    host,
    post,
    watch(id) {
      copyOf(id).watch('a');
      s.wait(MOMENT);
    },
    /** Makes a request, by default an ask. Returns its answer, if that comes at once. */
    request(id, wish) {
      const from = history.length;
      post(id, wish);
      const { request } = history[from];
      s.wait(MOMENT);
      return history.find((event) => event.type === 'answered' && event.request === request);
    },
    replace(old, next) {
      world.crash(old);
      host(next);
    },
    /** The old host's clock all but stops and it hears no news, so it goes on leading beside the next. */
    overthrow(old, next) {
      world.drift(old, 0.001);
      s.route({ to: old, kind: 'news' }, LOST);
      host(next);
    },
    /** Its reads and writes do not reach these replicas, until the returned function is called. */
    missing: (from, to) => s.route({ from, to, kind: 'read write' }, LOST),
    holdWrites: (from) => s.route({ from, kind: 'write' }, HELD),
  };
}

/** A check in which p0, p1 and p2 may host the actor `a`, and p3 and p4 only send. p0, p3 and p4 have started. */
export const machineSchedule = (use, play, { prepare, ...setting } = {}) =>
  schedule(
    { key: 'a', participants: 5, lease: LEASE, seeds: [1], machines: { hosts: 3, requests: 0, ...use }, ...setting },
    (moves, world) => {
      const s = movesOf(moves, world);
      prepare?.(s, world);
      s.host('p0');
      s.begin('p3');
      s.begin('p4');
      s.wait(MOMENT);
      play(s, world);
    },
  );

import { schedule } from '../schedule';

export const LEASE = 1000;

/** A few round trips: far less than any wait for a lease. */
export const AT_ONCE = 100;

/** A leader that crashes is taken to act until its own clock says that its lease has ended. */
export const leading = (participants, play, more = {}) =>
  schedule({ procedure: 'leadership', lease: LEASE, participants, ...more }, play);

/** The setting of an upgraded cluster whose replicas have these floors. */
export const withFloors = (...floors) => ({ cluster: { floors } });

/** The setting in which these callers are of release 1: their claims name a term, and their releases no ticket. */
export const withOld = (...outdated) => ({ cluster: { outdated } });

export const leaseOf = (s, id) => s.simulation.actorOf(id).getSnapshot().context.lease;

/** Empties a replica, and waits until it votes again. Returns whether it does. */
export function wipe(s, id) {
  s.world.restart(id, { wipe: true });
  return s.until(() => s.world.host(id).voting);
}

/** Waits until a renewal has been sent that wants a reply: of one lease, or of a `batch`. */
export const untilRenewal = (s, space = 'lease') =>
  s.until(() => s.sent(({ message }) => message.call && message.space === space && !message.body.slot).length > 0);

export const acquisitions = (s, id) =>
  s.simulation.history.filter(
    ({ type, caller }) => type === 'acquired' && (!id || s.simulation.processorOf(caller) === id),
  ).length;

export const hasLost = (s) => s.simulation.history.some(({ type }) => type === 'lost');

/** Starts `id`, if need be, and waits until it leads. */
export function becomeLeader(s, id, ms = 5 * LEASE) {
  s.begin(id);
  return s.until(() => acquisitions(s, id) > 0, ms);
}

/** Starts `id` and waits until it leads. Returns what its job was given. */
export function termOf(s, id) {
  s.begin(id);
  const { given } = s.simulation.actorOf(id).getSnapshot().context;
  const { job } = given;
  let term;
  given.job = (...args) => {
    [term] = args;
    return job(term);
  };
  becomeLeader(s, id);
  return term;
}

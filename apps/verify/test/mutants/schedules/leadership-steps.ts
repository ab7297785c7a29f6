import { schedule } from '../schedule';

export const LEASE = 1000;

/** A few round trips: far less than any wait for a lease. */
export const AT_ONCE = 100;

/** A leader that crashes is taken to act until its own clock says that its lease has ended. */
export const leading = (participants, play, more = {}) =>
  schedule({ procedure: 'leadership', lease: LEASE, participants, ...more }, play);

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

import { elapsed, type Stamp } from '@xstate-elect/communicate';

export const DEFAULT_LEASE = 5000;

/** The share of a lease that a leader gives up, which covers clocks that each run up to 1% fast or slow. */
const DRIFT_ALLOWANCE = 0.02;

/** How much longer than its grace a job that is told to stop may take while its lease is still renewed. */
export const DRAIN_ALLOWANCE = 2000;

/** A follower asks again at least this often, which keeps its subscription to the news alive. */
export const LONGEST_WAIT = 5000;

/** With no word from a quorum for this long, or for two round trips, the leader is unknown. */
export const PEEK_PATIENCE = 1000;
/** The longest pause between resends, and so how late a follower may notice that an outage is over. */
export const PEEK_PACE = 400;

/** After a release, each waiter gives the one before it this long. */
export const TURN = 10;

export interface LeaseTiming {
  readonly lease: number;
  readonly grace: number;
}

/** How long after a request was first sent a quorum's grants are sure to hold. */
export const validFor = (lease: number): number => lease * (1 - DRIFT_ALLOWANCE);

/** How long after that the job is told to stop. */
export const usableFor = ({ lease, grace }: LeaseTiming): number => validFor(lease) - grace;

export const isUsable = (timing: LeaseTiming, from: Stamp, now: Stamp): boolean =>
  elapsed(from, now) < usableFor(timing);

/** Two fifths of the usable time, cut back to a grid so that the renewals of many keys share a frame. */
export function restBeforeRenewal(timing: LeaseTiming, from: Stamp, now: Stamp): number {
  const grid = usableFor(timing) / 40;
  return Math.floor((from.mono + 16.5 * grid) / grid) * grid - from.mono - elapsed(from, now);
}

/** How long a loser's grant still shields the election: time enough for whoever goes on to reach the rounds. */
export const lingerFor = (lease: number, roundTrip: number): number => Math.min(lease, Math.max(25, 8 * roundTrip));

/** The first setback is the usual way to learn that a key is in use. */
export const backoff = (setbacks: number, lease: number | null): number =>
  lease === null || setbacks < 2 ? 0 : Math.min(2 * lease, 5 * 2 ** setbacks);

/** Spreads out the waiters of a lease that runs out, so that the next election has few candidates. */
export const crowdJitter = (views: readonly { readonly crowd: number }[], lease: number | null): number =>
  Math.min((lease ?? 0) / 10, Math.max(0, ...views.map(({ crowd }) => crowd - 1)) * TURN);

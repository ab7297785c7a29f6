import type { Stored } from './records';

// The processors that wait for a key stand in a line in its row. Once the key is released, the first of them has a head
// start, or the processor that has just released it would always be quicker. No safety rests on any of this.

/** A waiter looks again well within this time, so one that has gone is soon forgotten. */
const LIFETIME = 15_000;
const MOST_WAITERS = 64;
/** Longer than a waiter may take to poll. */
const HEAD_START = 600;

type Line = NonNullable<Stored['line']>;

const liveIn = ({ line = [] }: Stored, wall: number): Line => line.filter(([, until]) => until > wall);

/** How many waiters come before this processor. */
export function rankIn(stored: Stored, me: string, wall: number): number {
  const line = liveIn(stored, wall);
  const place = line.findIndex(([id]) => id === me);
  return place < 0 ? line.length : place;
}

/** How much longer a released key is kept for those ahead of this processor. */
export function headStartLeft(
  stored: Stored,
  { me, time, roundTrip }: { me: string; time: number; roundTrip: number },
): number {
  if (stored.promise || !stored.line) return 0;
  const wall = Math.floor(time / 1000);
  const length = Math.min(rankIn(stored, me, wall), 2) * (HEAD_START + 3 * roundTrip);
  // The database's clock may have been set back.
  return Math.abs(wall - stored.at) < length ? Math.min(length, stored.at + length - wall) : 0;
}

/** Returns `stored` itself if the processor's place will last. */
export function joinLine(stored: Stored, me: string, wall: number): Stored {
  const line = liveIn(stored, wall);
  const own = line.find(([id]) => id === me);
  if (own ? own[1] > wall + LIFETIME / 2 : line.length >= MOST_WAITERS) return stored;
  const place: Line[number] = [me, wall + LIFETIME];
  return { ...stored, line: own ? line.map((other) => (other === own ? place : other)) : [...line, place] };
}

export const leaveLine = (stored: Stored, me: string): Stored =>
  stored.line?.some(([id]) => id === me) ? { ...stored, line: stored.line.filter(([id]) => id !== me) } : stored;

/** Once this processor has claimed the key. If it was not first, the first has let its head start pass, and is gone. */
export const lineAfterTurn = ({ line = [] }: Stored, me: string): Line => line.slice(1).filter(([id]) => id !== me);

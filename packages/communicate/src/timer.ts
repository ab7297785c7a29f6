import { isOrphan } from '@xstate-elect/xstate-adapter';
import { type EventObject, fromCallback } from 'xstate';
import { findCaller, type ProcessorRef, refIn } from './directory';
import { ownEvent } from './own-events';
import { inBackground, stamp } from './system';

export interface TimerInput extends ProcessorRef {
  readonly type: string;
  readonly delay: number;
  /** Up to this much more, drawn at random. */
  readonly jitter?: number;
  /** At least this many round trips, as the processor has measured them. */
  readonly roundTrips?: number;
  /** Not before this time on the processor's monotonic clock. */
  readonly until?: number;
  /** It keeps no process alive. */
  readonly isBackground?: boolean;
}

export const timerFor = (ref: ProcessorRef, type: string, delay: number, more?: Partial<TimerInput>): TimerInput =>
  Object.assign(refIn(ref), { type, delay }, more);

/**
 * Sends `type` with the time after `delay`. It runs on the processor's clock, where XState's `after` would run on
 * that of whoever embeds the machine.
 */
export const timer = fromCallback<EventObject, TimerInput>(({ input, self, sendBack }) => {
  const caller = findCaller(input, self);
  if (!caller) return undefined;
  const { type, delay, jitter, roundTrips, until } = input;
  const { clock } = caller;
  const ring = (): void => sendBack(ownEvent(isOrphan(self) ? { type: 'orphaned' } : { type, at: stamp(clock) }));
  const least = Math.max(
    0,
    delay,
    roundTrips ? roundTrips * caller.calls.roundTrip : 0,
    until ? until - clock.now() : 0,
  );
  const handle = clock.setTimeout(ring, least + (jitter ? caller.random() * jitter : 0));
  if (input.isBackground) inBackground(handle);
  return () => clock.clearTimeout(handle);
});

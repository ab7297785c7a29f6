import type { HistoryEvent } from '../history';
import { type ActorHistory, NEVER, timerOf } from './actor-history';
import type { Report } from './calls';

/** How late a timer may fire while there are no faults. It covers a take-over, and waking an entity. */
export const TIMER_PATIENCE = 4000;

/** Where and when the calm began that lasts to the end of the history. */
function lastCalm(events: readonly HistoryEvent[]): { place: number; at: number } {
  const lastFault = events.findLastIndex(({ type }) => type === 'fault');
  const place = events.findIndex((event, at) => at > lastFault && event.type === 'calm' && event.caller === undefined);
  return place < 0 ? { place: NEVER, at: NEVER } : { place, at: events[place]?.at ?? NEVER };
}

/** Once the faults have stopped, each request is answered and each stored timer fires. */
export function checkProgress(
  events: readonly HistoryEvent[],
  { actor, requests, views }: ActorHistory,
  patience: number,
  report: Report,
): void {
  const calm = lastCalm(events);
  const endsAt = events.at(-1)?.at ?? 0;
  for (const { request, answer, timer, from, at } of requests.values()) {
    const answeredAt = answer?.at ?? endsAt;
    const waited = Math.round(answeredAt - Math.max(at, calm.at));
    if (waited > patience || (from > calm.place && answer?.outcome === 'unknown'))
      report('asks-answered', answeredAt, `${actor} had not answered ${request} after ${waited} ms without faults`);
    if (timer === undefined) continue;
    const latest = Math.max(calm.at, answer?.at ?? at) + timer + TIMER_PATIENCE;
    // A request wakes an entity, so a timer that only fires then shows in no state.
    const late =
      events.find((event) => event.type === 'fired' && event.request === request && event.at > latest) ??
      views.find(
        ({ applied, request: asked }) =>
          (asked?.at ?? 0) > latest && applied.includes(request) && !applied.includes(timerOf(request)),
      );
    if (late)
      report('timer-on-time', late.at, `the timer that ${request} set in ${actor} did not fire when it was due`);
  }
}

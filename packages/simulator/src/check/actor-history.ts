import type { EventOf, HistoryEvent } from '../history';
import type { Report } from './calls';

export const NEVER = Number.POSITIVE_INFINITY;

/** `from` and `to` are places in the history. Whatever a request does, it does between them. */
export interface Request extends EventOf<'requested'> {
  readonly from: number;
  /** NEVER unless it is known to be stored: one with an unknown outcome may yet be applied. */
  to: number;
  answer?: EventOf<'answered'>;
}

/** A state that somebody was shown. It was the actor's state at some moment between `from` and `to`. */
export interface View {
  readonly applied: readonly string[];
  readonly from: number;
  readonly to: number;
  readonly at: number;
  /** The request that it answers. */
  readonly request?: Request;
  readonly watcher?: string;
}

/** All that was asked of one singleton or entity, and all that it showed. */
export interface ActorHistory {
  readonly actor: string;
  readonly requests: Map<string, Request>;
  readonly views: View[];
}

/** What the timer that a request has set adds to `applied`. */
export const timerOf = (request: string): string => `${request}!`;

export function groupByActor(events: readonly HistoryEvent[], report: Report): ActorHistory[] {
  const actors = new Map<string, ActorHistory>();
  const requests = new Map<string, Request>();
  const historyOf = (actor: string): ActorHistory => {
    if (!actors.has(actor)) actors.set(actor, { actor, requests: new Map(), views: [] });
    return actors.get(actor) as ActorHistory;
  };
  const addView = (actor: string, view: Omit<View, 'from'>): void => {
    // No state is older than the requests that made it.
    const from = Math.max(view.request?.from ?? -1, ...view.applied.map((name) => requests.get(name)?.from ?? -1));
    historyOf(actor).views.push({ ...view, from });
  };
  for (const [place, event] of events.entries()) {
    const { at } = event;
    if (event.type === 'shown') addView(event.actor, { applied: event.applied, watcher: event.watcher, to: place, at });
    else if (event.type === 'requested') {
      if (requests.has(event.request)) report('well-formed', at, `${event.request} names two requests`);
      const request = { ...event, from: place, to: NEVER };
      requests.set(event.request, request);
      historyOf(event.actor).requests.set(event.request, request);
    } else if (event.type === 'answered') {
      const request = requests.get(event.request);
      if (!request || request.answer) report('well-formed', at, `${event.request} is answered, but is not waiting`);
      else {
        request.answer = event;
        if (event.outcome === 'stored') request.to = place;
        if (event.applied) addView(request.actor, { applied: event.applied, request, to: place, at });
      }
    }
  }
  return [...actors.values()];
}

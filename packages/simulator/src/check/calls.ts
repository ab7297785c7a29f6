import type { EventOf, HistoryEvent, Rule } from '../history';

export type Report = (rule: Rule, at: number, message: string) => void;

/** One caller's call, with the places of its events in the sorted history. */
export interface Call {
  readonly start: EventOf<'call'>;
  readonly startIndex: number;
  finish?: EventOf<'return' | 'error' | 'crash'>;
  finishIndex?: number;
}

export const resultOf = ({ finish }: Call): EventOf<'return'> | undefined =>
  finish?.type === 'return' ? finish : undefined;

export function pairCalls(events: readonly HistoryEvent[], report: Report): Map<string, Call> {
  const calls = new Map<string, Call>();
  for (const [index, event] of events.entries()) {
    if (!('caller' in event) || event.caller === undefined) continue;
    const { type, caller, at } = event;
    const call = calls.get(caller);
    if (type === 'call') {
      if (call) report('well-formed', at, `${caller} names two calls`);
      else calls.set(caller, { start: event, startIndex: index });
    } else if (!call) report('well-formed', at, `${caller} has "${type}" before its call`);
    else if (type === 'return' || type === 'error' || type === 'crash') {
      if (!call.finish) Object.assign(call, { finish: event, finishIndex: index });
      else if (type !== 'crash' && call.finish.type !== 'crash') report('well-formed', at, `${caller} finished twice`);
      // A result may be written down after the crash that followed it.
      else if (type !== 'crash') Object.assign(call, { finish: event, finishIndex: index });
    }
  }
  return calls;
}

/** Elections, leaderships and pools have separate namespaces. */
export function groupByKey(calls: Iterable<Call>): Call[][] {
  const groups = new Map<string, Call[]>();
  for (const call of calls) {
    const name = `${call.start.op} ${call.start.key}`;
    if (!groups.get(name)?.push(call)) groups.set(name, [call]);
  }
  return [...groups.values()];
}

export function checkRange({ start }: Call, name: unknown, at: number, report: Report): void {
  if (!('size' in start) || (Number.isInteger(name) && (name as number) >= 0 && (name as number) < start.size)) return;
  report('name-in-range', at, `${start.caller} got the name ${name} from a pool of ${start.size}`);
}

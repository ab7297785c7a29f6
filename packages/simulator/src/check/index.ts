import { check, InvalidInputError, quote } from '@xstate-elect/communicate';
import { type HistoryEvent, isActorEvent, type Violation } from '../history';
import { groupByActor } from './actor-history';
import { checkProgress } from './actor-progress';
import { checkStates } from './actor-states';
import { type Call, groupByKey, pairCalls, type Report } from './calls';
import { LeaseChecker } from './leases';
import { checkElection, checkNames, checkSifting } from './one-off';

export interface CheckOptions {
  /** A calm that lasts this long, or until `end`, must bring progress. 10 seconds by default. */
  readonly patience?: number;
}

const ONE_OFF = { elect: checkElection, sift: checkSifting, getName: checkNames };

const TYPES = new Set(['call', 'return', 'error', 'crash', 'acquired', 'lost', 'ended', 'calm', 'fault', 'end']);

const NEVER = Number.POSITIVE_INFINITY;

/** The rules that depend on what was so at each moment: those of leases, and progress once faults have stopped. */
function checkOverTime(
  events: readonly HistoryEvent[],
  calls: ReadonlyMap<string, Call>,
  checkers: ReadonlyMap<Call, LeaseChecker>,
  patience: number,
  report: Report,
): void {
  const allCheckers = new Set(checkers.values());
  const healthy = new Map<string, number>();
  const waiting = new Set<Call>();
  let calmSince = NEVER;
  for (const [index, event] of events.entries()) {
    const { type, at } = event;
    if (type === 'calm') {
      if (event.caller !== undefined) healthy.set(event.caller, healthy.get(event.caller) ?? at);
      else if (calmSince === NEVER) {
        calmSince = at;
        for (const checker of allCheckers) checker.beginCalm();
      }
    } else if (type === 'fault' || type === 'end') {
      const due = type === 'end' ? at : at - patience;
      if (calmSince <= due) {
        for (const checker of allCheckers) checker.judgeCalm(at, at - calmSince);
        for (const { start } of [...waiting].filter((call) => call.start.at <= due)) {
          const waited = Math.round(at - calmSince);
          report('callers-finish', at, `${start.caller} had no result ${waited} ms after the faults had stopped`);
        }
      }
      calmSince = NEVER;
      healthy.clear();
    } else if (!isActorEvent(event)) {
      const call = calls.get(event.caller);
      const checker = call && checkers.get(call);
      if (checker) checker.follow(event, index, call, Math.min(calmSince, healthy.get(event.caller) ?? NEVER));
      else if (call && type === 'call') waiting.add(call);
      else if (call) waiting.delete(call);
    }
  }
}

/** Judges a run, simulated or real, by its calls and results alone. Returns the rules that it broke, earliest first. */
export function checkHistory(history: Iterable<HistoryEvent>, { patience = 10_000 }: CheckOptions = {}): Violation[] {
  check(typeof history?.[Symbol.iterator] === 'function', 'a history must be a list of events');
  const events = [...history];
  for (const event of events) {
    check(Number.isFinite(event?.at), 'every event of a history needs its time, `at`');
    if (!TYPES.has(event.type) && !isActorEvent(event))
      throw new InvalidInputError(`${quote(String(event.type))} is no type of event`);
  }
  events.sort((a, b) => a.at - b.at);
  const violations: Violation[] = [];
  const report: Report = (rule, at, message) => void violations.push({ rule, at, message });
  const calls = pairCalls(events, report);
  const lastEnded = new Map<string, number>();
  for (const [index, event] of events.entries()) if (event.type === 'ended') lastEnded.set(event.caller, index);
  const checkers = new Map<Call, LeaseChecker>();
  for (const group of groupByKey(calls.values())) {
    const { op, key, at, caller } = (group[0] as Call).start;
    if (op === 'lead' || op === 'holdName') {
      const checker = new LeaseChecker(key, lastEnded, report);
      for (const call of group) checkers.set(call, checker);
    } else if (Object.hasOwn(ONE_OFF, op)) ONE_OFF[op](group, report);
    else report('well-formed', at, `${caller} calls "${op}", which is no operation`);
  }
  checkOverTime(events, calls, checkers, patience, report);
  for (const actor of groupByActor(events, report)) {
    checkStates(actor, report);
    checkProgress(events, actor, patience, report);
  }
  return violations.sort((a, b) => a.at - b.at);
}

import type { EventOf, HistoryEvent } from '@xstate-elect/simulator/history';
import { isLock, type Line, now } from './plan';

/** The history, from the lines of the participants. */
export class Recorder {
  readonly history: HistoryEvent[] = [];
  readonly #open = new Map<string, EventOf<'call'>>();
  /** When the lease of each holder ends. */
  readonly #leases = new Map<string, number>();
  /** For each host, the start of its latest election that had a result. */
  readonly lastElectAt = new Map<string, number>();
  /** For each host, the start of its latest lock that ran to its end. */
  readonly lastLockAt = new Map<string, number>();
  /** The host that last took the lead, and the latest time at which a leader has begun or renewed. */
  leader = { host: '', at: 0 };

  add(host: string, line: Line): void {
    if (!('caller' in line) || line.caller === undefined) return;
    const call = this.#open.get(line.caller);
    if (line.type === 'holds') {
      this.#leases.set(line.caller, line.until);
      if (call?.op === 'lead' && !isLock(call.key)) this.leader = { host, at: line.at };
      return;
    }
    this.history.push(line);
    if (line.type === 'call') this.#open.set(line.caller, line);
    if (line.type === 'ended') this.#leases.delete(line.caller);
    if (line.type === 'return' && call?.op === 'elect') this.lastElectAt.set(host, call.at);
    if (line.type === 'return' && call && isLock(call.key)) this.lastLockAt.set(host, call.at);
    if (line.type === 'return' || line.type === 'error') this.#open.delete(line.caller);
  }

  /** A killed holder has released nothing, so nobody may follow it before its lease ends. */
  crash(processor: string): void {
    for (const [caller, call] of this.#open) {
      if (call.processor !== processor) continue;
      const until = this.#leases.get(caller);
      this.history.push({ type: 'crash', caller, at: now() });
      if (until !== undefined) this.history.push({ type: 'ended', caller, at: until });
      this.#open.delete(caller);
    }
  }

  mark(type: 'calm' | 'fault'): void {
    this.history.push({ type, at: now() });
  }
}

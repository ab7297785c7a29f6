import type { Entry } from '@xstate-elect/simulator';

/** Faults that ended at one moment, and not by the user's doing. */
export interface Recovery {
  readonly at: number;
  /** The simulator ends every fault late in a run. Before that, an adversary may end one of the user's. */
  readonly by: 'simulator' | 'adversary';
  /** Such as "woke p0". */
  readonly changes: readonly string[];
}

const NETWORK = 'network';

/** What the entry acts on, and how it undoes the fault there, if it does. */
function effectOf(entry: Entry): [target: string, change?: string] | undefined {
  if (entry.type === 'partitioned')
    return [NETWORK, `${entry.groups.length > 0 ? 'replaced' : 'healed'} the partition`];
  if (entry.type === 'resumed') return [entry.id, `woke ${entry.id}`];
  if (entry.type === 'restarted') return [entry.id, `restarted ${entry.id}`];
  return entry.type === 'crashed' || entry.type === 'paused' ? [entry.id] : undefined;
}

/** Finds the recoveries in the log, so that the page can explain a fault that vanishes. */
export class Recoveries {
  list: readonly Recovery[] = [];
  /** Where a fault of the user's is still in effect. */
  readonly #userFaults = new Set<string>();
  #haveFaultsEnded = false;

  /** Takes the entries of one step. */
  update(entries: readonly Entry[], isByUser: boolean): void {
    const changes: string[] = [];
    for (const entry of entries) {
      if (entry.type === 'calm' && !entry.caller) this.#haveFaultsEnded = true;
      const [target, change] = effectOf(entry) ?? [];
      if (!target) continue;
      const isFault = !change || (entry.type === 'partitioned' && entry.groups.length > 0);
      if (isByUser && isFault) this.#userFaults.add(target);
      else if (change) {
        const wasUsers = this.#userFaults.delete(target);
        if (!isByUser && (wasUsers || this.#haveFaultsEnded)) changes.push(change);
      }
    }
    const at = entries.at(-1)?.at ?? 0;
    if (changes.length > 0)
      this.list = [...this.list, { at, by: this.#haveFaultsEnded ? 'simulator' : 'adversary', changes }];
  }
}

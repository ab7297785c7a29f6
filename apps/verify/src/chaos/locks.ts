// What a lock promises beyond a leadership, which `checkHistory` judges.
import { join } from 'node:path';
import type { HistoryEvent } from '@xstate-elect/simulator/history';
import { fileStorage } from '../../../../packages/xstate-elect/src/node';
import { AT_LEAST, isLock, LEASE, REPLICAS } from './plan';

interface Lock {
  readonly key: string;
  /** When its section began. */
  readonly starts: number[];
}

/** The calls of `withLock`, by caller. */
export function locksIn(history: readonly HistoryEvent[]): Map<string, Lock> {
  const locks = new Map<string, Lock>();
  for (const event of history) {
    if (event.type === 'call' && isLock(event.key)) locks.set(event.caller, { key: event.key, starts: [] });
    if (event.type === 'acquired') locks.get(event.caller)?.starts.push(event.at);
  }
  return locks;
}

export function* checkLocks(locks: ReadonlyMap<string, Lock>): Iterable<{ rule: string; at: number; message: string }> {
  const sections = [...locks].flatMap(([caller, { key, starts }]) =>
    starts.map((at, run) => ({ caller, key, at, run })),
  );
  const lastStart = new Map<string, number>();
  for (const { caller, key, at, run } of sections.sort((a, b) => a.at - b.at)) {
    if (run > 0) yield { rule: 'at-most-once', at, message: `${caller} ran its section again` };
    const gap = at - (lastStart.get(key) ?? Number.NEGATIVE_INFINITY);
    // A holder that is paused may start up to a lease after the replicas began to count.
    if (isLock(key, 'resting') && gap < AT_LEAST - LEASE) {
      yield { rule: 'at-least', at, message: `${caller} took ${key} only ${Math.round(gap)} ms after the last` };
    }
    lastStart.set(key, at);
  }
}

/** How many of these keys are on no replica's disk. The replicas must have ended. */
export async function countForgotten(keys: Iterable<string>, folder: string): Promise<number> {
  const read = (replica: string) =>
    new Promise<Iterable<readonly [string, unknown]>>((resolve, failed) => {
      const storage = fileStorage(join(folder, replica));
      const log = storage.open(storage.storedId?.() ?? replica, {
        loaded(entries) {
          resolve([...entries]);
          log.close();
        },
        failed,
      });
    });
  const entries = (await Promise.all(REPLICAS.map(read))).flatMap((disk) => [...disk]);
  const stored = new Set(entries.flatMap(([name, value]) => (value === null ? [] : name)));
  return [...keys].filter((key) => !stored.has(`lease:${key}`)).length;
}

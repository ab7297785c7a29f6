import type { Log, Storage, StorageEvents } from '@xstate-elect/replica';
import type { Random } from '../random';

type Put = readonly [key: string, value: unknown, durable: () => void];

/** A replica's disk. A sync takes time, and a crash keeps only a prefix of the puts that it has not covered. */
export class Disk implements Storage {
  readonly synced = new Map<string, unknown>();
  /** A `failing` disk fails its next write or sync. Opening it again, as a restart does, finds it mended. */
  state: 'sound' | 'failing' | 'failed' = 'sound';
  readonly #random: Random;
  readonly #later: ((sync: () => void) => void) | undefined;

  /** Without `later`, every put is durable at once. */
  constructor(random: Random, later: ((sync: () => void) => void) | undefined) {
    this.#random = random;
    this.#later = later;
  }

  open(_: string, events: StorageEvents): Log {
    this.state = 'sound';
    const unsynced: Put[] = [];
    let isOpen = true;
    let isSyncing = false;
    const keep = (puts: readonly Put[]): void => {
      for (const [key, value] of puts) this.synced.set(key, value);
    };
    const sync = (): void => {
      if (isSyncing || unsynced.length === 0) return;
      isSyncing = true;
      const covered = unsynced.length;
      const finish = (): void => {
        if (isOpen && this.state === 'failing') {
          this.state = 'failed';
          // `isSyncing` stays true, so no later put becomes durable either.
          events.failed(new Error('the simulated disk failed'));
          return;
        }
        const puts = unsynced.splice(0, covered);
        keep(puts);
        for (const [, , durable] of puts) if (isOpen) durable();
        isSyncing = false;
        sync();
      };
      if (this.#later) this.#later(finish);
      else finish();
    };
    events.loaded([...this.synced]);
    return {
      put: (key, value, durable) => {
        unsynced.push([key, value, durable]);
        sync();
      },
      close: () => {
        isOpen = false;
        const kept = Math.floor(this.#random() * (unsynced.length + 1));
        keep(unsynced.splice(0).slice(0, kept));
      },
    };
  }
}

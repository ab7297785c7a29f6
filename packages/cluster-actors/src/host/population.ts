import { MOST_CHECKPOINTS, type WriteRequest } from '@xstate-elect/checkpoint';
import { type Clock, stamp } from '@xstate-elect/communicate';
import type { DueIndex } from './due-index';
import type { Resident } from './resident';
import type { Purge } from './writes';

/** At most this many entities of a shard wait to be read for their timers. */
const MOST_WAKING = 1000;
/** A marker that could not be purged, or an entity that cannot run, is read again after this long. */
const SECOND_CHANCE = 60_000;
/** How long a marker stays in memory while not every replica confirms it. */
const PURGE_PATIENCE = 10_000;

/** A marker, and how many changes it had had when it was chosen. */
type Chosen = readonly [Resident, number];

const isUnchanged = ([resident, changes]: Chosen): boolean => resident.changes === changes;

/** Which actors of a shard are in memory: it wakes those that are due, and lets go of idle ones and of old markers. */
export class Population {
  readonly residents = new Map<string, Resident>();
  /** The ids of those that must be read. */
  readonly wanted = new Set<string>();
  readonly #clock: Clock;
  readonly #index: DueIndex;
  #spent: Resident[] = [];
  #confirming: Chosen[] = [];
  #confirmed: Chosen[] = [];

  constructor(clock: Clock, index: DueIndex) {
    this.#clock = clock;
    this.#index = index;
  }

  get hasMarkers(): boolean {
    return this.#spent.length > 0;
  }

  get hasPurge(): boolean {
    return this.#confirmed.length > 0;
  }

  find(id: string): Resident | undefined {
    const resident = this.residents.get(id);
    if (resident) resident.usedAt = this.#clock.now();
    else this.wanted.add(id);
    return resident;
  }

  /** `period` is how long it may be until the next time. `needed` has those that a waiting parcel is for. */
  tidy(idle: number, period: number, needed: ReadonlySet<string>): void {
    const { mono, wall } = stamp(this.#clock);
    const soon = wall + 2 * period;
    this.#spent = [];
    for (const resident of this.residents.values()) {
      const idleFor = mono - resident.usedAt;
      if (idleFor < idle && !resident.isMarker) continue;
      if (!resident.isStored || needed.has(resident.id) || resident.watchers.list(mono).length > 0) continue;
      const { id, wake, isMarker } = resident;
      const isDue = wake !== null && wake <= soon;
      if (isMarker && isDue) this.#spent.push(resident);
      const stays = isDue && (resident.isRunning || (isMarker && idleFor < PURGE_PATIENCE));
      if (stays || idleFor < idle) continue;
      this.#index.set(id, isDue || !resident.isReadable ? Math.ceil(wall + SECOND_CHANCE) : wake);
      this.#remove(resident);
    }
    for (const id of this.#index.dueBy(soon)) {
      if (this.wanted.size >= MOST_WAKING) break;
      if (!this.residents.has(id)) this.wanted.add(id);
    }
  }

  /** The values of the markers that nobody can ask about any more. */
  beginConfirming(): WriteRequest['values'] {
    const { wall } = stamp(this.#clock);
    const isSpent = (one: Resident): boolean =>
      this.#isHere(one) && one.isMarker && one.isStored && (one.wake ?? 0) <= wall;
    const markers = this.#spent.splice(0).filter(isSpent).slice(0, MOST_CHECKPOINTS);
    this.#confirming = markers.map((marker) => [marker, marker.changes]);
    return markers.map((marker) => [marker.name, marker.encode()]);
  }

  finishConfirming(): void {
    this.#confirmed = this.#confirming.splice(0);
  }

  beginPurge(): Purge | undefined {
    const isGone = (chosen: Chosen): boolean => this.#isHere(chosen[0]) && isUnchanged(chosen);
    const markers = this.#confirmed.splice(0).filter(isGone);
    if (markers.length === 0) return undefined;
    const onStored = (): void => {
      for (const [marker] of markers.filter(isGone)) {
        this.#index.set(marker.id, null);
        this.#remove(marker);
      }
    };
    const horizon = Math.max(...markers.map(([{ receipts }]) => receipts.horizon));
    return { names: markers.map(([{ name }]) => name), horizon, onStored };
  }

  #isHere(resident: Resident): boolean {
    return this.residents.get(resident.id) === resident;
  }

  #remove(resident: Resident): void {
    resident.stop();
    this.residents.delete(resident.id);
  }
}

import {
  asError,
  type Caller,
  idsOf,
  quote,
  type Roster,
  type Spaces,
  StorageError,
  wholeSchema,
} from '@xstate-elect/communicate';
import * as v from 'valibot';
import { ChangeLog } from './changes/change-log';
import { Journal } from './journal';
import { type ReplicaRecord, recordSchema } from './membership';
import { Registers } from './registers';
import { FLOOR, type Storage } from './storage';

/** The stored key of the replica's own record. It has no colon, so it is no register's name. */
const RECORD = 'replica';

type Entries = Iterable<readonly [string, unknown]>;

export interface StoreEvents {
  /** `hasState`: the replica belongs to a cluster, and has all its votes. */
  loaded(hasState: boolean): void;
  /** The storage cannot be opened, or holds what this replica must not use. */
  unusable(error: Error): void;
  /** A later write has failed. */
  failed(error: Error): void;
}

/** All that a replica must remember: its registers and its own record, in memory and on its storage. */
export class Store {
  readonly journal = new Journal();
  readonly registers: Registers;
  record: ReplicaRecord;
  readonly #caller: Caller;

  constructor(caller: Caller, spaces: Spaces) {
    const { protocol, replicas } = caller;
    const incarnation = caller.newId();
    this.#caller = caller;
    this.registers = new Registers(spaces, this.journal, new ChangeLog(() => caller.newId()));
    this.record = { protocol, replicas: [...replicas.ids], incarnation, founding: null, lives: [], reserved: [] };
  }

  /** Whether it has all the votes that it has given under some list. */
  get holdsState(): boolean {
    return this.record.founding !== null;
  }

  open(storage: Storage | undefined, events: StoreEvents): void {
    // A storage may hand over its entries before `open` has returned the log that restoring them writes to.
    let entries: Entries | undefined = storage ? undefined : [];
    let phase: 'opening' | 'open' | 'loaded' = 'opening';
    const takeIn = (): void => {
      if (phase !== 'open' || !entries) return;
      try {
        this.#restore(entries, events);
        phase = 'loaded';
      } catch (error) {
        failed(error);
      }
      entries = undefined;
    };
    const failed = (error: unknown): void => (phase === 'loaded' ? events.failed : events.unusable)(asError(error));
    this.journal.onThrow = failed;
    this.journal.log = storage?.open(this.#caller.id, {
      loaded: (stored) => {
        entries = stored;
        takeIn();
      },
      failed,
    });
    phase = 'open';
    takeIn();
  }

  remember(change: Partial<ReplicaRecord>): void {
    this.record = { ...this.record, ...change };
    this.journal.put(RECORD, this.record);
  }

  /** Stores a founding, with the copy that was made for it. The record goes last, so a crash leaves the replica empty. */
  *join(record: Partial<ReplicaRecord>, floor: number | null): Generator<void> {
    let after: string | undefined = '';
    while (after !== undefined) {
      after = this.registers.saveCopy(after, floor ?? 0, this.#caller.clock.now());
      if (after !== undefined) yield;
    }
    if (floor !== null) this.registers.raiseFloor(floor);
    const { ids, epoch } = this.#caller.replicas;
    const roster = this.#caller.lists.adopted;
    this.remember({ ...record, replicas: [...ids], ...(roster && { epoch, roster }) });
  }

  /** Stores that it holds the state of this list, now that it has merged that of replicas with this floor. */
  resume({ cluster, epoch, members }: Roster, floor: number): void {
    const { registers } = this;
    registers.raiseFloor(floor);
    registers.closed = Math.max(registers.closed, floor);
    registers.logRunning(this.#caller.clock.now());
    const founding = { cluster, founders: [] };
    this.remember({
      founding,
      epoch,
      replicas: idsOf(members).sort(),
      lives: [],
      reserved: [],
      closed: registers.closed,
    });
  }

  /** The record goes first, so a crash leaves the replica empty. */
  *erase(): Generator<void> {
    const left = this.record.founding?.cluster;
    if (left !== undefined) this.remember({ founding: null, left, lives: [], reserved: [], closed: undefined });
    yield* this.registers.erase();
  }

  #restore(entries: Entries, { loaded }: StoreEvents): void {
    const { protocol, replicas, clock } = this.#caller;
    let found: ReplicaRecord | undefined;
    for (const [name, stored] of entries) {
      if (stored === null) continue;
      if (name !== RECORD && name !== FLOOR) this.registers.absorb(name, stored, clock.now());
      else if (name === FLOOR && v.is(wholeSchema, stored)) this.registers.floor = stored;
      else if (name === RECORD && v.is(recordSchema, stored)) found = stored;
      else throw new StorageError(`the replica's stored ${name === FLOOR ? 'floor' : 'record'} is not in a known form`);
    }
    if (found?.founding) {
      if (found.protocol !== protocol) {
        throw new StorageError(`the stored data is for the protocol ${quote(found.protocol)}, not ${quote(protocol)}`);
      }
      if (!found.roster && JSON.stringify(found.replicas) !== JSON.stringify(replicas.ids)) {
        throw new StorageError(`the stored data is for another replica list: ${quote(found.replicas.join(','))}`);
      }
      this.record = found;
      this.registers.closed = found.closed ?? 0;
      loaded(true);
      return;
    }
    // What a copy left before it was cut short may be another cluster's than the one that this replica will join.
    Array.from(this.registers.erase());
    // A founder that restarts before it hears of the founding must still find its incarnation among the founders.
    const { incarnation, epoch, left, roster } = found ?? this.record;
    this.remember({ incarnation, ...(roster && { epoch, left, roster }) });
    this.journal.whenDurable([RECORD], () => loaded(false));
  }
}

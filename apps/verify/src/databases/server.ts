import type { DatabaseConnection, DatabaseRow, DatabaseWrite } from '@xstate-elect/databases/adapter';
import { databaseOn } from '@xstate-elect/databases/define';
import type { Host, World } from '@xstate-elect/simulator';
import { Table } from './table';

export interface Statement {
  readonly client: string;
  readonly write?: DatabaseWrite;
}

/** What becomes of one statement. A delay of Infinity makes it hang. */
export interface Fate {
  readonly there: number;
  readonly back: number;
  /** Whether its client gets an error, and if so whether the statement has taken effect. */
  readonly fails?: 'before' | 'after';
}

export const PROMPT: Fate = { there: 1, back: 1 };

/** Whose connection it is. `inTurn` runs a task when that client can, which is never once it has crashed. */
export interface Client {
  readonly id: string;
  inTurn(task: () => void): void;
}

const NAMESPACE = 'simulated';

/** A database on a world's clock. It answers with bare thenables, since a promise would settle outside the world. */
export class SimulatedDatabase {
  /** What its clock said when the world began, in milliseconds. A change is a jump. */
  epoch = 1_800_000_000_000;
  /** Until then it fails every statement. */
  downUntil = 0;
  statements = 0;
  fateOf: (statement: Statement) => Fate = () => PROMPT;
  /** How long a notice takes to reach one subscriber. Infinity loses it. */
  noticeDelay: () => number = () => 1;
  onWrite: ((write: DatabaseWrite, isWritten: boolean) => void) | undefined;
  readonly #world: World;
  readonly #tables = new Map<string, Table>();
  readonly #subscribers = new Map<(notice: string) => void, Table>();

  constructor(world: World) {
    this.#world = world;
  }

  /** In microseconds. */
  get now(): number {
    return Math.floor((this.epoch + this.#world.now) * 1000);
  }

  /** Makes this the database of each processor that the host starts from now on. */
  serve(host: Host): void {
    let life = 0;
    const client = (own: number): Client => ({
      id: host.id,
      inTurn: (task) => host.clock.setTimeout(() => host.life === own && task(), 0),
    });
    const connect = (): DatabaseConnection => {
      life = host.life;
      return this.connect(client(life), NAMESPACE);
    };
    const database = databaseOn(connect, (task) => client(life).inTurn(task));
    host.overrides = { ...host.overrides, replicas: undefined, transport: undefined, ...{ database } };
  }

  copy(): ReadonlyMap<string, DatabaseRow> {
    return new Map(this.#table(NAMESPACE).rows);
  }

  flush(): void {
    this.restore(new Map(), 0);
  }

  restore(copy: ReadonlyMap<string, DatabaseRow>, takes: number): void {
    this.#table(NAMESPACE).rows = new Map(copy);
    this.stopFor(takes);
  }

  stopFor(ms: number): void {
    this.downUntil = Math.max(this.downUntil, this.#world.now + ms);
  }

  connect(client: Client, namespace: string): DatabaseConnection {
    const table = this.#table(namespace);
    let hear: ((notice: string) => void) | undefined;
    const make = <Result>(act: () => Result, write?: DatabaseWrite) => this.#make(client, act, write);
    return {
      read: (keys) => make(() => ({ now: this.now, rows: table.read(keys) })),
      range: (prefix, after, limit) => make(() => ({ now: this.now, rows: table.range(prefix, after, limit) })),
      write: (write) => make(() => this.#write(table, write), write),
      subscribe: (listener) => {
        hear = (notice) => client.inTurn(() => listener(notice));
        this.#subscribers.set(hear, table);
      },
      close: () => hear && this.#subscribers.delete(hear),
    };
  }

  #table(namespace: string): Table {
    const table = this.#tables.get(namespace) ?? new Table();
    this.#tables.set(namespace, table);
    return table;
  }

  #write(table: Table, write: DatabaseWrite) {
    const { now } = this;
    const { notice, changes } = write;
    const isWritten = table.write(write, now);
    this.onWrite?.(write, isWritten);
    if (!isWritten) return { now, isWritten, rows: table.read(changes.map(({ key }) => key)) };
    for (const [hear, heard] of this.#subscribers) {
      if (heard === table && notice !== undefined) this.#after(this.noticeDelay(), () => hear(notice));
    }
    return { now, isWritten, rows: [] };
  }

  #make<Result>(client: Client, act: () => Result, write: DatabaseWrite | undefined): PromiseLike<Result> {
    const then = (succeed: (result: Result) => void, fail: (error: Error) => void): void => {
      const { there, back, fails } = this.fateOf({ client: client.id, write });
      this.statements++;
      this.#after(there, () => {
        const result = fails === 'before' || this.#world.now < this.downUntil ? undefined : act();
        const answer = () => (result && !fails ? succeed(result) : fail(new Error('the connection was lost')));
        this.#after(back, () => client.inTurn(answer));
      });
    };
    return { then } as PromiseLike<Result>;
  }

  #after(ms: number, act: () => void): void {
    if (Number.isFinite(ms)) this.#world.after(ms, act);
  }
}

import { LETTERS, type Message, RELAY, type Request, type Space, StorageError } from '@xstate-elect/communicate';
import { endTerm, serveRows } from '@xstate-elect/databases/rows';
import type { Runtime } from '@xstate-elect/processor';
import { accessOf, answerAtOnce, type Outcome } from '@xstate-elect/replica';
import * as v from 'valibot';
import type { TabClock } from './clock';
import { grantSchema, joinCluster, NAME, openDatabase, type Row, updateRow } from './database';
import { type Gossip, gossipSchema } from './gossip';
import { GrantTimers } from './grant-timers';
import { Locks } from './locks';
import { Precedence } from './precedence';

/** The id of the origin's one replica. No tab is that replica: each serves its own requests from the database. */
export const ORIGIN = 'indexeddb';

export interface SessionOwner {
  readonly runtime: Runtime;
  readonly clock: TabClock;
  readonly preferVisible: boolean;
  deliver(message: Message): void;
  /** The session cannot go on. */
  broke(error: unknown): void;
}

/** It has no verdict if the request must wait for its next resend. */
interface Attempt extends Partial<Outcome> {
  readonly row?: Row;
  /** Locks that must be probed before the request can be served. */
  readonly unknown?: readonly string[];
}

/** A tab's stay in one cluster: from when it starts or wakes until it leaves or loses the database. */
export class TabSession {
  readonly #owner: SessionOwner;
  readonly #ending = new AbortController();
  readonly #locks = new Locks(this.#ending.signal, (name) => this.#endTermsOf(name));
  readonly #grantTimers: GrantTimers;
  readonly #precedence: Precedence;
  readonly #pending = new Set<Request>();
  #queue: Promise<unknown> = Promise.resolve();
  #database: IDBDatabase | undefined;
  #channel: BroadcastChannel | undefined;
  #cluster = '';
  #joinedAt = 0;

  constructor(owner: SessionOwner) {
    this.#owner = owner;
    this.#grantTimers = new GrantTimers(owner.clock, (lock) => this.#post({ type: 'ping', lock }));
    this.#precedence = new Precedence(owner.runtime, owner.preferVisible, (gossip) => this.#post(gossip));
    this.#enqueue(() => this.#join());
  }

  /** Requests are served in order. A resend of one that is still waiting is dropped. */
  send(request: Request): void {
    if (request.space === RELAY) {
      this.#post({ type: 'news', topic: LETTERS, body: request.body });
      return;
    }
    if (this.#pending.has(request)) return;
    this.#pending.add(request);
    this.#enqueue(async () => {
      const { verdict, body } = await this.#serve(request);
      const { call } = request;
      this.#pending.delete(request);
      if (verdict && call) this.#deliver({ type: 'reply', call, cluster: this.#cluster, verdict, body });
    });
  }

  toggled(): void {
    this.#spread({ type: 'toggled' });
  }

  /** Ends once the requests that it holds are served. */
  finish(): void {
    this.#enqueue(() => this.end(false));
  }

  /**
   * Unless the page is `leaving`, a job may still be winding down, so the locks stay held until the grants that
   * name them have run out.
   */
  end(leaving: boolean): void {
    if (this.#ending.signal.aborted) return;
    this.#ending.abort();
    const own = this.#grantTimers.forget(() => true).filter(({ promise }) => this.#locks.owns(promise.lock));
    const left =
      own.reduce((most, { since, promise }) => Math.max(most, since + promise.lease), 0) - this.#owner.clock.now();
    if (!leaving && left > 0) setTimeout(() => this.#locks.release(), left);
    else for (const lock of this.#locks.release()) this.#post({ type: 'left', lock });
    this.#channel?.close();
    this.#channel = undefined;
    this.#database?.close();
  }

  #enqueue(step: () => unknown): void {
    const { signal } = this.#ending;
    this.#queue = this.#queue.then(() => signal.aborted || step()).catch((error) => this.#break(error));
  }

  #break(error: unknown): void {
    if (!this.#ending.signal.aborted) this.#owner.broke(error);
  }

  async #join(): Promise<void> {
    const { signal } = this.#ending;
    const { newId } = this.#owner.runtime;
    const database = await openDatabase();
    if (signal.aborted) return database.close();
    this.#database = database;
    database.onclose = database.onversionchange = () => this.#break(new Error('the database was closed'));
    this.#channel = new BroadcastChannel(NAME);
    this.#channel.onmessage = ({ data }) => {
      if (data?.cluster === this.#cluster && v.is(gossipSchema, data)) this.#hear(data);
    };
    this.#cluster = await joinCluster(database, newId(), signal);
    this.#joinedAt = this.#owner.clock.now();
    await this.#locks.join(this.#cluster, newId());
  }

  async #serve(request: Request): Promise<Attempt> {
    const answer = answerAtOnce(request, this.#cluster);
    if (answer) return answer;
    const space = this.#owner.runtime.spaces.get(request.space) as Space;
    if (this.#isAbandoned(request) || !this.#precedence.admits(request)) return {};
    const { lease, term } = request.body as { lease?: number; term?: number };
    const lock = lease ? await this.#locks.take(lease) : '';
    for (;;) {
      const outcome = await updateRow(
        this.#database as IDBDatabase,
        this.#cluster,
        request,
        accessOf(space, request),
        this.#ending.signal,
        (rows) => this.#apply(space, request, rows, lease, lock),
      );
      const { row, unknown } = outcome;
      if (row && term) {
        const { key, promise } = row;
        this.#spread({ type: 'beat', space: row.space, key, term: promise?.term ?? term, promise });
      }
      if (!unknown) return outcome;
      await Promise.all(unknown.map((name) => this.#locks.probe(name)));
    }
  }

  /**
   * Whether its caller has gone. Such a claim, as of StrictMode's first mount, would hold up its key for a lease, and
   * on a slow machine peeks that were given up would pile up without end. A late release is still worth making.
   */
  #isAbandoned({ call, body }: Request): boolean {
    return call !== undefined && !this.#owner.runtime.calls.isOpen(call) && (body as { op?: string }).op !== 'release';
  }

  #apply(space: Space, request: Request, rows: Row[], lease: number | undefined, lock: string): Attempt {
    const { runtime, clock } = this.#owner;
    const now = clock.now();
    if (this.#isAbandoned(request)) return {};
    // A key that this cluster has never seen may still have a leader from before the site data was cleared.
    if (lease && rows.length === 0 && now < this.#joinedAt + this.#locks.quarantine(lease)) return {};
    const unknown = rows
      .map((row) => row?.promise?.lock)
      .filter((name): name is string => typeof name === 'string' && this.#locks.isHeld(name) === undefined);
    if (unknown.length > 0) return { unknown };
    try {
      const outcome = serveRows(space, request, rows, {
        now,
        wall: clock.wall?.() ?? now,
        grantSchema,
        stamp: () => ({ lock, beat: runtime.newId() }),
        since: (row) => (this.#locks.isHeld(row.promise?.lock ?? '') ? this.#grantTimers.note(row) : null),
      });
      const { news } = outcome;
      // Later, so that no listener's code runs inside the transaction.
      if (news) queueMicrotask(() => this.#spread({ type: 'news', ...news }));
      return outcome;
    } catch (error) {
      if (error instanceof StorageError) return { verdict: 'refused', body: error.message };
      throw error;
    }
  }

  /** Every tab hears of a free lock by itself, and its waiters claim the next term without looking first. */
  #endTermsOf(name: string): void {
    for (const { space, key, promise } of this.#grantTimers.forget((lock) => lock === name)) {
      const registers = this.#owner.runtime.spaces.get(space);
      const news = registers && endTerm(registers, key, promise.term).news;
      if (news) this.#hear({ type: 'news', ...news });
    }
  }

  #hear(gossip: Gossip): void {
    if (this.#ending.signal.aborted) return;
    // The transactions decide between waiters, and a hidden one could not time its turn, so all have rank 0.
    if (gossip.type === 'news') this.#deliver({ ...gossip, cluster: this.#cluster, rank: 0 });
    else if (gossip.type === 'left') this.#locks.noteFree(gossip.lock);
    else if (gossip.type === 'ping' && this.#locks.owns(gossip.lock)) this.#owner.clock.catchUp();
    else if (gossip.type === 'beat' && gossip.term >= this.#grantTimers.termOf(gossip)) {
      this.#grantTimers.note(gossip);
      const lock = gossip.promise?.lock;
      if (lock && this.#locks.isHeld(lock) === false) this.#endTermsOf(lock);
      else if (lock) this.#locks.watch(lock);
    }
    this.#precedence.hear(gossip);
  }

  #spread(gossip: Gossip): void {
    this.#post(gossip);
    this.#hear(gossip);
  }

  #post(gossip: Gossip): void {
    this.#channel?.postMessage({ ...gossip, cluster: this.#cluster });
  }

  #deliver(message: Message): void {
    if (!this.#ending.signal.aborted) this.#owner.deliver(message);
  }
}

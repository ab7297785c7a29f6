import type { GenericSchema } from 'valibot';

export type Schema<Value> = GenericSchema<unknown, Value>;

/** What a replica offers a register while it serves one request. */
export interface Serving<State> {
  /** The replica's monotonic clock. */
  readonly now: number;
  readonly key: string;
  /** Another register of the same space. */
  read(key: string): State | undefined;
  /** Every register of the same space, by key. */
  all(): Iterable<readonly [string, State]>;
  /** Has news of `topic` pushed to the caller for a while. Returns how many callers are waiting for a turn. */
  subscribe(topic: string, waiting: boolean): number;
  /** Pushes news at once, before any write is durable, so it must be true whatever this replica remembers. */
  publish(topic: string, news: unknown): void;
}

export interface Served<State> {
  /** The register's next state, if it changed. */
  readonly state?: State;
  /** True if the change touches nothing that must survive a restart. */
  readonly volatile?: boolean;
  /**
   * `ok` is a vote. `declined` is no vote, for now. `final` ends the call whatever other replicas say.
   * `refused` is an error of the caller's, and its body says which in words.
   */
  readonly verdict: 'ok' | 'declined' | 'final' | 'refused';
  readonly body: unknown;
}

/** A namespace of registers of one kind. Each protocol package brings its own. */
export interface Space<State = unknown, Body = unknown> {
  isRequest(body: unknown): body is Body;
  isAnswer(request: Body, verdict: 'ok' | 'declined' | 'final', body: unknown): boolean;
  /** Pure: it never changes `state`, which is absent for a register that was never written. */
  serve(state: State | undefined, request: Body, serving: Serving<State>): Served<State>;
  /** Joins the copies that a replica takes from its peers after it has lost its own. */
  merge(a: State, b: State): State;
  /** The JSON that goes to disk or to a peer. Defaults to the state itself. */
  store?(state: State, now: number): unknown;
  /** The inverse of `store`. Undefined if `stored` is malformed. */
  restore(stored: unknown, now: number): State | undefined;
}

export type Spaces = ReadonlyMap<string, Space>;

import type { GenericSchema } from 'valibot';
import type { Stamp } from './system';

export type Schema<Value> = GenericSchema<unknown, Value>;

/** What a space may look at while it serves one request. */
export interface Serving<State> {
  /** The replica's monotonic clock. */
  readonly now: number;
  /** Its wall clock, which may jump. No safety may rest on it. */
  readonly wall: number;
  readonly key: string;
  /** No register that the replica has forgotten had a higher term than this. 0 until it has forgotten one. */
  readonly floor: number;
  /** The replica is close to its limits, so whatever can be put off should not be stored. */
  readonly isFull: boolean;
  /** The next replicas are copying this one, so it removes no register. */
  readonly isCopied?: boolean;
  /** The registers of the space, by key. Only a request whose access says so may read any but its own. */
  read(key: string): State | undefined;
  /** In any order. It may leave out those that are idle. */
  all(): Iterable<readonly [string, State]>;
  /** How many processors subscribe to the topic, with the caller counted in. */
  subscribers(topic: string): number;
  /** Whether any processor but the caller waits in line for the topic. */
  hasWaiters(topic: string): boolean;
}

export interface Served<State> {
  /** The register's next state, if it changed. */
  readonly state?: State;
  /** Changes to the `others` of its access, which are stored after its own, in this order. Null removes one. */
  readonly others?: readonly (readonly [key: string, state: State | null])[];
  /** True if the change touches nothing that must survive a restart. */
  readonly volatile?: boolean;
  /**
   * `ok` is a vote. `declined` is no vote, for now. `final` ends the call whatever other replicas say.
   * `refused` is an error of the caller's, and its body says which in words.
   */
  readonly verdict: 'ok' | 'declined' | 'final' | 'refused';
  readonly body: unknown;
  /** Goes to the topic's subscribers before any write is durable, so it must be true whatever this replica remembers. */
  readonly news?: { readonly topic: string; readonly body: unknown };
  /** The caller gets the topic's news for a while. `waiting`: it wants a place in line too. */
  readonly subscription?: { readonly topic: string; readonly waiting: boolean };
}

/** What a request may touch, for a store that must know before it has read anything. */
export interface Access {
  readonly reads: 'register' | 'space';
  /** `relaxed`: where a power cut ends every leader too, as among tabs, the write need not survive one. */
  readonly writes: 'nothing' | 'relaxed' | 'strict';
  /** The keys of further registers that it may read and write. No request to another key may touch them. */
  readonly others?: readonly string[];
}

/** How a space's registers age. A replica may forget one that has been idle for a while. */
export interface Ageing<State> {
  /** The register without what has run out, or `state` itself if nothing has. A change is stored. */
  expire(state: State, at: Stamp): State;
  /** Whether nothing in it is still running. It then stays so until a request changes it. */
  isIdle(state: State): boolean;
  /** The longest lease that is running in it. */
  longestLease(state: State): number;
  /** What the floor must have reached before the register is forgotten. Undefined if it must be kept. */
  floorFor(state: State): number | undefined;
  /** The register as it must be after a copy, if a peer that lacked it had this floor. */
  aboveFloor(state: State, floor: number): State;
}

/** A namespace of registers of one kind. Each protocol package brings its own. */
export interface Space<State = unknown, Body = unknown> {
  /** Release 1 could not copy its registers, so only an upgraded cluster serves it. */
  readonly needsUpgrade?: boolean;
  isRequest(body: unknown): body is Body;
  isAnswer(request: Body, verdict: 'ok' | 'declined' | 'final', body: unknown): boolean;
  /** By default a request reads its own register, and its write is strict. */
  access?(request: Body, key: string): Access | undefined;
  /** Pure: it never changes `state`, which is absent for a register that was never written. */
  serve(state: State | undefined, request: Body, serving: Serving<State>): Served<State>;
  /** Joins the copies that a replica takes from its peers after it has lost its own. */
  merge(a: State, b: State): State;
  /** The JSON that goes to disk. Defaults to the state itself. */
  store?(state: State): unknown;
  /** The JSON that goes to a peer, where that is not what `store` gives. */
  copy?(state: State, now: number): unknown;
  /** The inverse of both. Undefined if `stored` is malformed. */
  restore(stored: unknown, now: number): State | undefined;
  /** How many characters of users' data the register holds, where that may be many. */
  lengthOf?(state: State): number;
  /** What the register adds to one of the totals that a replica reports, such as its number of entities. */
  countOf?(state: State, key: string): readonly [total: string, amount: number] | undefined;
  /** Without it, the space's registers are kept for good. */
  readonly ageing?: Ageing<State>;
}

export type Spaces = ReadonlyMap<string, Space>;

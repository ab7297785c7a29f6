import type { Protocol } from './messages';
import type { Answer, ReplicaList } from './replica-list';
import type { Lists } from './roster';
import type { Clock, Stamp } from './system';

export interface Question {
  readonly space: string;
  readonly key: string;
  readonly body: unknown;
}

export interface Timing {
  /** When to give up, on the processor's monotonic clock. */
  readonly deadline?: number | null;
  /** The same on the wall clock, for a call that must not outlast a sleep. It is checked after each pause. */
  readonly wallDeadline?: number;
  /** How long each single call may take, where there is no deadline. */
  readonly timeout?: number;
  /** The longest pause between resends. */
  readonly pace?: number;
  /** It keeps or frees a lease, so it never waits behind other calls. */
  readonly isUrgent?: boolean;
  /** It is for these alone, and is aborted if the list changes. Any other call is then asked of the new list. */
  readonly among?: ReplicaList;
}

export interface AnswerEvent extends Answer {
  readonly type: 'answer';
  readonly replicas: ReplicaList;
  /** When the question first left, which is later than the call was opened if it had to wait in the queue. */
  readonly sentAt: Stamp;
  readonly at: Stamp;
}

/** A pause has passed since the question was last sent. */
export interface SilenceEvent {
  readonly type: 'silence';
  readonly replicas: ReplicaList;
  /** How many have passed in all. */
  readonly pauses: number;
  readonly overdue: boolean;
  /** Why a replica cannot be reached, where the transport has said so. */
  readonly reasons?: ReadonlyMap<string, string>;
}

export type CallEvent = AnswerEvent | SilenceEvent | { readonly type: 'aborted'; readonly error: unknown };

export interface Call {
  /** Asks again all replicas but these, or all if it is in doubt which cluster is the live one. */
  repeat(answered: readonly string[]): void;
  close(): void;
}

/** All that a statechart of the protocol needs from its processor. */
export interface Caller {
  readonly id: string;
  /** The text that stands for it in a snapshot. */
  readonly address: string;
  /** The latest list that it knows. It is empty until a processor with `join` has found its cluster. */
  readonly replicas: ReplicaList;
  readonly lists: Lists;
  readonly protocol: Protocol;
  /** Its replica is a database, which chooses the term of every claim. */
  readonly isOnDatabase?: boolean;
  readonly clock: Clock;
  readonly calls: {
    /** Asks every replica, and tells `listener` what comes of it until the call is closed. */
    open(question: Question, listener: (event: CallEvent) => void, timing: Timing): Call;
    /** Sends once, and wants no reply. */
    tell(question: Question): void;
    /** How long the replicas have lately taken to answer. */
    readonly roundTrip: number;
    /** The highest floor that the cluster's replicas have shown. Undefined until one has shown that it is upgraded. */
    readonly floor: number | undefined;
  };
  random(): number;
  newId(): string;
}

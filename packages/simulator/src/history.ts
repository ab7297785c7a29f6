/** What a caller asked for. `key` is the key or the pool. */
export type Operation =
  | { readonly op: 'elect'; readonly key: string }
  | { readonly op: 'sift'; readonly key: string }
  | { readonly op: 'getName'; readonly key: string; readonly size: number }
  /** `once`: it is a `withLock`, which may acquire the key only once. */
  | { readonly op: 'lead'; readonly key: string; readonly lease: number; readonly once?: true }
  | { readonly op: 'holdName'; readonly key: string; readonly lease: number; readonly size: number };

export interface Result {
  readonly won?: boolean;
  /** The id of the winner's processor, where the caller was told. */
  readonly winner?: string;
  readonly name?: number;
  readonly survived?: boolean;
}

/**
 * What a singleton or an entity, the `actor`, was asked and what it showed. Its state is `applied`: the names of the
 * requests that it has applied, in order, with `NAME!` where the timer that one of them set has fired.
 */
export type ActorEvent =
  | {
      readonly type: 'requested';
      /** Names this request, and no other. */
      readonly request: string;
      readonly sender: string;
      readonly actor: string;
      readonly op: 'send' | 'ask' | 'read' | 'delete';
      /** The ask's `id`. */
      readonly id?: string;
      /** The event sets a timer of this many milliseconds. */
      readonly timer?: number;
    }
  | {
      readonly type: 'answered';
      readonly request: string;
      readonly outcome: 'stored' | 'refused' | 'unknown';
      readonly applied?: readonly string[];
    }
  /** To the subscriber `watcher` or, without one, to code that waited for `whenStored`. */
  | { readonly type: 'shown'; readonly actor: string; readonly applied: readonly string[]; readonly watcher?: string }
  /** The timer that this request set has fired, in a step that may yet be lost. */
  | { readonly type: 'fired'; readonly request: string };

const ACTOR_EVENTS: readonly string[] = ['requested', 'answered', 'shown', 'fired'];

export const isActorEvent = (event: { type: string }): event is ActorEvent => ACTOR_EVENTS.includes(event.type);

/** `caller` names one call, and is never used for another. */
export type UntimedEvent =
  | ActorEvent
  | ({ readonly type: 'call'; readonly caller: string; readonly processor?: string } & Operation)
  | ({ readonly type: 'return'; readonly caller: string } & Result)
  /** The call was rejected. `error` is the error's name. */
  | { readonly type: 'error'; readonly caller: string; readonly error: string }
  | { readonly type: 'crash'; readonly caller: string }
  | {
      readonly type: 'acquired';
      readonly caller: string;
      readonly token: number;
      readonly name?: number;
      /** Nobody may acquire the key for this long from now. */
      readonly rest?: number;
    }
  /** Its job was told to stop. It may still act until `ended`. */
  | { readonly type: 'lost'; readonly caller: string; readonly reason: 'expired' | 'resigned' }
  /** The last moment at which it could act under its token. Without one, that is its crash or its return. */
  | { readonly type: 'ended'; readonly caller: string }
  /** Faults have stopped, and a quorum is up. With `caller`, only that one is known to be healthy. */
  | { readonly type: 'calm'; readonly caller?: string }
  /** Faults begin again. */
  | { readonly type: 'fault' }
  /** The run has waited as long as it will. */
  | { readonly type: 'end' };

/** `at` is in milliseconds on one clock for the whole history. Events at the same time count in the order given. */
export type HistoryEvent = UntimedEvent & { readonly at: number };

export type Rule =
  | 'one-winner'
  | 'some-winner'
  | 'winner-first'
  | 'true-winner'
  | 'some-survivor'
  | 'unique-names'
  | 'name-in-range'
  | 'names-suffice'
  | 'callers-finish'
  | 'one-holder'
  | 'tokens-rise'
  | 'runs-once'
  | 'key-rests'
  | 'leader-stays'
  | 'someone-leads'
  | 'applied-once'
  | 'asked-once'
  | 'in-order'
  | 'refused-stays-out'
  | 'acknowledged-stays'
  | 'never-taken-back'
  | 'stays-deleted'
  | 'timer-on-time'
  | 'asks-answered'
  | 'one-list'
  | 'one-cluster'
  | 'cluster-works'
  | 'well-formed'
  | 'no-errors'
  | 'invariant';

export interface Violation {
  readonly rule: Rule;
  readonly at: number;
  readonly message: string;
}

export type EventOf<Type> = Extract<HistoryEvent, { type: Type }>;

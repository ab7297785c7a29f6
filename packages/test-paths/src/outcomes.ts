// What the contracts are written in.
import type { Json, Leader } from '@xstate-elect/leadership';
import { doneEvent, errorEvent } from '@xstate-elect/xstate-adapter';
import type { AnyEventObject, AnyMachineSnapshot } from 'xstate';

/** Which of our actors a child is. */
export type ActorKind = 'election' | 'getName' | 'leadership' | 'whileLeader' | 'singleton' | 'other';

export const isLeadership = (kind: ActorKind): boolean => kind === 'leadership' || kind === 'whileLeader';

/** A state that a singleton's machine can be stored in. */
export interface StoredState {
  /** As copies see it. */
  readonly snapshot: AnyMachineSnapshot;
  /** The others that any number of steps lead to. */
  later(): readonly StoredState[];
}

/** What a child has told its parent so far. */
export interface ChildState {
  readonly phase: 'waiting' | 'leading' | 'resigned' | 'releasing' | 'ended';
  /** Its last `leadership.changed` named someone else. */
  readonly seesRival: boolean;
  /** Its token, while it leads. */
  readonly token?: number;
  /** What a singleton shows as its `leader` and its `state`. */
  readonly host?: Leader;
  readonly stored?: StoredState;
}

export const INITIAL: ChildState = { phase: 'waiting', seesRival: false };

export interface Child {
  readonly id: string;
  readonly kind: ActorKind;
  readonly input: { readonly pool?: string; readonly size?: number; readonly value?: Json; readonly host?: boolean };
  readonly state: ChildState;
  /** What its job, or an actor of the user's own, may end with. */
  readonly outputs: readonly unknown[];
  /** Every state of a singleton's machine. */
  readonly storedStates?: readonly StoredState[];
}

export interface Outcome {
  readonly label: string;
  /** They arrive together, in this order. */
  readonly events: readonly AnyEventObject[];
  readonly state: ChildState;
}

export const ME = 'me';
export const RIVAL = 'rival';
const ENDED: ChildState = { phase: 'ended', seesRival: false };

const ending = (label: string, event: AnyEventObject): Outcome => ({ label, events: [event], state: ENDED });
export const ends = ({ id }: Child, label: string, output: unknown): Outcome => ending(label, doneEvent(id, output));
export const fails = ({ id }: Child, label: string, error: Error): Outcome => ending(label, errorEvent(id, error));

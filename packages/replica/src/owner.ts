import type { Caller, Message, Spaces } from '@xstate-elect/communicate';
import type { AnyActorLogic, AnyActorRef } from 'xstate';
import type { ReplicaEvent } from './replica-effects';
import type { Storage } from './storage';

/** What a replica needs from the processor that it runs in. */
export interface ReplicaOwner {
  readonly caller: Caller;
  readonly spaces: Spaces;
  readonly storage: Storage | undefined;
  readonly bootstrap: boolean;
  /** Where others reach it. */
  readonly address: string;
  readonly hasJoin: boolean;
  /** Whether its transport can follow a change of the list. */
  readonly followsList: boolean;
  /** How long a register must have been idle before it is forgotten. */
  readonly forgetAfter: number;
  send(to: readonly string[], message: Message): void;
  spawn(logic: AnyActorLogic, id: string, input: unknown): AnyActorRef;
  report(event: ReplicaEvent): void;
  fail(error: Error): void;
}

import type { Processor } from '@xstate-elect/processor';
import type { AnyActorLogic, AnyActorRef } from 'xstate';
import type { HistoryEvent, Operation, Result, Rule, UntimedEvent } from '../history';
import type { Random } from '../random';
import type { Host } from '../world/host';
import type { World } from '../world/world';

/** What the participants of a run are asked to do. */
export interface Workload {
  readonly participants: number;
  readonly replicas: readonly string[];
  readonly key: string;
  /** The size of the pool, where there is one. */
  readonly size: number | undefined;
  readonly lease: number;
  /** Its calls do not end by themselves, so the run goes on for some leases. */
  readonly lasts: boolean;
  /** Its leaders read the clock before they act, as `isLeader()` does. A snapshot cannot know that it has slept. */
  readonly readsClock: boolean;
  /** @internal It has many calls, so its faults are mostly brief, which keeps the run cheap. */
  readonly isBusy?: boolean;
  /** @internal How many vote, if every host has `join`. */
  readonly voters?: number;
}

/** One participant, from its call to its result or its crash. */
export interface Participant {
  readonly cast: Workload;
  readonly caller: string;
  readonly index: number;
  readonly host: Host;
  readonly random: Random;
  now(): number;
  isCalm(): boolean;
  record(event: UntimedEvent, at?: number): void;
}

export interface PlannedCall {
  /** Its name in the history, if the participant makes more calls than one. */
  readonly caller?: string;
  /** Absent for a user's own machine, which only its invariant judges. */
  readonly operation?: Operation;
  readonly logic: AnyActorLogic;
  readonly input: object;
  /** Makes the whole input, in place of `input` with the processor added. */
  prepare?(processor: Processor): object;
  /** Calls that begin together with this one. */
  readonly others?: readonly PlannedCall[];
  /** The call that follows when this one has ended, unless the faults have stopped by then. */
  next?(): { readonly pause: number; readonly call: PlannedCall };
  resultOf?(output: unknown): Result;
  /** It is about to be started. */
  beforeStart?(actor: AnyActorRef): void;
  resign?(): void;
  /** Someone has just begun to lead, so it matters whether this one could still act. */
  probe?(): void;
  /** It has crashed, or the run is over. */
  leave?(): void;
}

/** What calls and procedures see of their run. */
export interface RunContext {
  readonly world: World;
  readonly cast: Workload;
  readonly participants: readonly string[];
  readonly history: readonly HistoryEvent[];
  readonly isCalm: boolean;
  record(untimed: UntimedEvent, at?: number): void;
  reportViolation(rule: Rule, message: string): void;
}

export interface Procedure {
  /** Whether a participant that restarts calls again, as a new one. */
  readonly recurs: boolean;
  plan(participant: Participant): PlannedCall;
  /** For one that ends the run itself. The function that it returns is asked between steps whether the run is over. */
  endAfterCalm?(run: RunContext): () => boolean;
}

import type { Question } from '@xstate-elect/communicate';
import type { AnyActorRef } from 'xstate';
import type { ListWatch } from '../changes/list-watch';
import type { HistoryEvent, Rule, UntimedEvent, Violation } from '../history';
import type { Procedure, Workload } from '../procedures/procedure';
import type { Random } from '../random';
import type { HardState } from '../run-stats';
import type { Letter } from '../world/entries';
import type { Delays } from '../world/network';
import type { World, WorldOptions } from '../world/world';

export interface Layout extends Pick<WorldOptions, 'founded' | 'storage' | 'sync'> {
  /** The processor of each participant, all different. By default they are the guests `p0`, `p1` and so on. */
  readonly participants?: readonly string[];
}

export interface RunResult {
  readonly violations: readonly Violation[];
  readonly history: readonly HistoryEvent[];
  /** The quorum calls of the participant that made the most. */
  readonly calls: number;
  readonly messages: number;
  /** How many came out of the first pill alive. */
  readonly survivors: number;
  readonly seen: readonly HardState[];
  /** @internal How many changes of the list were completed. */
  readonly changes: number;
}

/** One schedule: participants make their calls under an adversary, then faults stop, and then all must finish. */
export interface Run {
  readonly world: World;
  readonly cast: Workload;
  /** @internal */
  readonly layout: Layout;
  /** @internal */
  readonly procedure: Procedure;
  /** @internal Undefined unless the list may change. */
  readonly lists: ListWatch | undefined;
  /** @internal */
  readonly seen: Set<HardState>;
  /** The id of each participant's processor. */
  readonly participants: readonly string[];
  readonly history: HistoryEvent[];
  readonly isCalm: boolean;
  /** The actor of the participant's latest call. */
  actorOf(id: string): AnyActorRef | undefined;
  /** @internal */
  processorOf(caller: string): string;
  /** Has a participant make its call now, if it has not yet and can. */
  begin(id: string): void;
  /** A leader winds down and releases, and a candidate withdraws. Either then stands again. */
  resign(id: string): void;
  /** Ends the faults. A minority of replicas may stay down or halted, unless an empty one needs them to copy from. */
  calm(): void;
  /** @internal Adds to the history, as an adversary does to say that one caller is healthy. */
  record(untimed: UntimedEvent, at?: number): void;
  /** Makes one thing happen. False once the run is over. */
  step(): boolean;
  /** Runs to the end, judges the history and stops the world. */
  finish(): RunResult;
  /** Judges the history as far as it has come, and stops the world. */
  stop(): RunResult;
  /** @internal Ends the run with a violation that its history does not show. */
  reportViolation(rule: Rule, message: string): void;
}

/** How an adversary plays one run. None of it is asked after the calm, which is the moment when faults stop. */
export interface Tactics {
  /** When faults stop and callers must make progress. By default after 10 seconds, or 3 leases for leaderships. */
  readonly calmAt?: number;
  /** How many leases after the calm a leadership is watched. 3 by default, as a fault may take two to show. */
  readonly watch?: number;
  /** When the participant with this index calls. At 0 by default, and at the calm at the latest. */
  startAt?(index: number): number;
  /** The delays of each letter. By default all take 1 ms. */
  route?(letter: Letter): Delays;
  /** A processor has begun a quorum call. This comes in the middle of a step, so it may only look and plan. */
  asked?(id: string, question: Question): void;
  /** Something has entered the history. This too may only look and plan, with `world.after`. */
  observe?(event: HistoryEvent): void;
  /** Nothing more is due at this instant. Return true after making a move, and time will not go on yet. */
  idle?(): boolean;
  /** @internal At the calm, it brings the replicas back in place of the run. Callers must make progress from `done` on. */
  settle?(done: () => void): void;
  /** @internal Ends the run although its callers have not finished. */
  isOver?(): boolean;
}

/** Controls the network, the faults and who starts when. To replay, it must draw only from `random`. */
export interface Adversary {
  arrange?(random: Random, cast: Workload): Layout;
  play(run: Run, random: Random): Tactics;
}

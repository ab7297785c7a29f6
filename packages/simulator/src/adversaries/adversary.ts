import type { Question } from '@xstate-elect/communicate/calls';
import type { HistoryEvent } from '../history';
import type { Workload } from '../procedures/procedure';
import type { Random } from '../random';
import type { Run } from '../run';
import type { Letter } from '../world/entries';
import type { Delays } from '../world/network';
import type { WorldOptions } from '../world/world';

export interface Layout extends Pick<WorldOptions, 'founded' | 'storage' | 'sync'> {
  /** The processor of each participant, all different. By default they are the guests `p0`, `p1` and so on. */
  readonly participants?: readonly string[];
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
}

/** Controls the network, the faults and who starts when. To replay, it must draw only from `random`. */
export interface Adversary {
  arrange?(random: Random, cast: Workload): Layout;
  play(run: Run, random: Random): Tactics;
}

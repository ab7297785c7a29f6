import type { Entry, Letter, Violation } from '@xstate-elect/simulator';
import type { Contest } from './contests';
import type { Counter } from './counters';
import type { Lease } from './leases';
import type { ProcessorView } from './processors';
import type { Recovery } from './recoveries';
import type { ListView } from './replica-list';
import type { Settings } from './settings';

export interface Flight {
  readonly letter: Letter;
  readonly heldBy: 'you' | 'adversary' | undefined;
  /** How far along to draw it, from 0 to 1. */
  readonly progress: number;
}

/** A snapshot of a run after some step. Later steps do not change it. */
export interface Frame {
  readonly settings: Settings;
  readonly step: number;
  readonly now: number;
  readonly sent: number;
  readonly processors: readonly ProcessorView[];
  readonly list: ListView;
  /** The next to arrive comes first. */
  readonly flights: readonly Flight[];
  readonly contests: readonly Contest[];
  readonly leases: readonly Lease[];
  /** The singleton or the entities, if the run has any. */
  readonly counters: readonly Counter[];
  /** The names that `getName` has given out. */
  readonly names: readonly { readonly name: number; readonly id: string }[];
  /** Only its first `logged` entries belong to this frame. */
  readonly log: readonly Entry[];
  readonly logged: number;
  /** The log's crashes, restarts, pauses and resumptions. */
  readonly faults: readonly Entry[];
  readonly recoveries: readonly Recovery[];
  /** Its replicas lose their state in a crash. */
  readonly isDiskless: boolean;
  /** Set once the run is over. */
  readonly violations?: readonly Violation[];
}

// What the copies, the guest and the runner agree on.
import type { ElectionResult } from '@xstate-elect/election';
import { assign, createMachine } from 'xstate';

export interface Settings {
  readonly scenario: 'rolling' | 'scaling' | 'kill' | 'partitions';
  /** How many deploys, or partitions. */
  readonly count: number;
  readonly seed: number;
  readonly folder: string;
}

export const SERVICE = 'copies.test';
export const PORT = 7001;
export const VOTERS = 3;

export const counter = createMachine({
  context: { count: 0 },
  on: { add: { actions: assign({ count: ({ context }) => context.count + 1 }) } },
});

/** A process has loaded its code before it is told to start, so that a deploy need not wait for that. */
export type Order =
  | { readonly type: 'start' }
  /** Stand still for a moment on hearing of the next list. */
  | { readonly type: 'linger' }
  | { readonly type: 'elect'; readonly key: string; readonly timeout: number };

/** What a process says of itself. Each line that it prints has the fields that have changed. */
export interface Report {
  readonly isLoaded?: boolean;
  readonly id?: string;
  /** Set once it is ready. */
  readonly cluster?: string;
  /** It has heard of the list at which it was to linger. */
  readonly hasHeard?: boolean;
  readonly epoch?: number;
  readonly voters?: readonly string[];
  readonly spares?: readonly string[];
  readonly tolerates?: number;
  /** The last election that it was ordered to hold. Without a quorum it has no result. */
  readonly election?: { readonly key: string; readonly result?: ElectionResult };
  /** How often the guest has done each of these. */
  readonly renewals?: number;
  readonly terms?: number;
  readonly elections?: number;
  readonly events?: number;
  readonly violation?: string;
}

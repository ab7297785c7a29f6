import type { Deadline } from './deadline';

// What `run` and its watchdog say to each other.

export interface Launch {
  readonly argv: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  /** How long before the deadline the group gets SIGTERM. */
  readonly grace: number;
}

export type Instruction =
  /** At the deadline the group gets SIGKILL. */
  | ({ readonly type: 'start'; readonly deadline: Deadline } & Launch)
  | { readonly type: 'extend'; readonly deadline: Deadline }
  /** Signals the group, and kills it after `timeout` or at the deadline. */
  | { readonly type: 'stop'; readonly signal: NodeJS.Signals; readonly timeout: number }
  /** The lease is lost. */
  | { readonly type: 'revoke' }
  | { readonly type: 'signal'; readonly signal: NodeJS.Signals; readonly wholeGroup: boolean };

export interface Outcome {
  /** Absent if the command never started. */
  readonly code?: number;
  /** The command was cut short, or never started, because the lease was running out. */
  readonly expired: boolean;
  /** Why it could not be started. */
  readonly problem?: string;
}

export type Report =
  | { readonly type: 'ready' }
  | { readonly type: 'started'; readonly pid: number }
  /** The whole group has gone. */
  | ({ readonly type: 'ended' } & Outcome);

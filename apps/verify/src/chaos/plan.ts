import type { HistoryEvent } from '@xstate-elect/simulator/history';
import type { DatabaseKind } from '../../../../packages/database-servers/src/index';

export interface Plan {
  readonly minutes: number;
  readonly seed: number;
  readonly wipeAll?: boolean;
  /** It takes the place of the replicas. */
  readonly database?: DatabaseKind;
  readonly folder: string;
  /** The paths of the two programs. */
  readonly cli: string;
  readonly participant: string;
}

export const REPLICAS = ['r1', 'r2', 'r3', 'r4', 'r5'];
export const PARTICIPANTS = ['p1', 'p2', 'p3', 'p4'];
/** The host of a database's server. */
export const DATABASE = 'db';

export function hostsOf({ database }: Plan): string[] {
  if (database === 'sqlite') return PARTICIPANTS;
  return [...(database ? [DATABASE] : REPLICAS), ...PARTICIPANTS];
}

export const LEASE = 2000;
/** Far below the usual minute, which few replicas here live for. */
export const FORGET_AFTER = 3000;
export const AT_LEAST = 3 * LEASE;

export type LockKind = 'hot' | 'cold' | 'long' | 'resting';

/** The history shows a lock as a `lead`, and its key tells it apart. */
export const lockKey = (kind: LockKind, id: number): string => `lock-${kind}-${id}`;
export const isLock = (key: string, kind: LockKind | '' = ''): boolean => key.startsWith(`lock-${kind}`);

export const ipOf = (host: string): string => `10.0.0.${[...REPLICAS, ...PARTICIPANTS, DATABASE].indexOf(host) + 1}`;

export const ADDRESSES = Object.fromEntries(REPLICAS.map((id) => [id, `ws://${ipOf(id)}:7001`]));

/** What a participant prints. `holds` gives the end of its lease, which counts as its last moment if it is killed. */
export type Line =
  HistoryEvent | { readonly type: 'holds'; readonly caller: string; readonly at: number; readonly until: number };

/** The machine's monotonic clock, which all the processes share. */
export const now = (): number => Number(process.hrtime.bigint()) / 1e6;

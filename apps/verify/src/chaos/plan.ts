import type { HistoryEvent } from '@xstate-elect/simulator/history';
import type { DatabaseKind } from '../../../../packages/database-servers/src/index';

export interface Plan {
  readonly minutes: number;
  readonly seed: number;
  readonly wipeAll?: boolean;
  /** It takes the place of the replicas. */
  readonly database?: DatabaseKind;
  /** The cluster is founded by `join`, and chooses its own voters. */
  readonly join?: boolean;
  readonly nats?: boolean;
  /** It holds the programs, the logs and the disks. */
  readonly folder: string;
}

/** What a program is started with. */
export interface Start extends Plan {
  readonly host: string;
  /** New at each start. */
  readonly id: string;
  readonly began: number;
  readonly databaseUrl?: string;
}

/** What the operator prints. */
export interface Standing {
  /** When it asked. */
  readonly at: number;
  readonly epoch: number;
  readonly voters: readonly string[];
  /** Whether all of them vote. */
  readonly isWhole: boolean;
}

/** The first list of a listed cluster. One with `join` has as many voters. */
export const CONFIGURED = ['r1', 'r2', 'r3', 'r4', 'r5'];
export const REPLICAS = [...CONFIGURED, 'r6', 'r7'];
export const OPERATOR = 'op';
export const NATS = 'nats';
export const PARTICIPANTS = ['p1', 'p2', 'p3', 'p4'];
/** The host of a database's server. */
export const DATABASE = 'db';

export function hostsOf({ database, nats }: Plan): string[] {
  if (database === 'sqlite') return PARTICIPANTS;
  if (database) return [DATABASE, ...PARTICIPANTS];
  return [...(nats ? [NATS] : []), ...REPLICAS, ...PARTICIPANTS, OPERATOR];
}

export const LEASE = 2000;
/** Far below the usual minute, which few replicas here live for. */
export const FORGET_AFTER = 3000;
export const AT_LEAST = 3 * LEASE;

export type LockKind = 'hot' | 'cold' | 'long' | 'resting';

/** The history shows a lock as a `lead`, and its key tells it apart. */
export const lockKey = (kind: LockKind, id: number): string => `lock-${kind}-${id}`;
export const isLock = (key: string, kind: LockKind | '' = ''): boolean => key.startsWith(`lock-${kind}`);

const HOSTS = [DATABASE, NATS, OPERATOR, ...REPLICAS, ...PARTICIPANTS];
export const ipOf = (host: string): string => `10.0.0.${HOSTS.indexOf(host) + 1}`;
export const addressOf = (host: string): string => `ws://${ipOf(host)}:7001`;

/** What a participant prints. `holds` gives the end of its lease, which counts as its last moment if it is killed. */
export type Line =
  HistoryEvent | { readonly type: 'holds'; readonly caller: string; readonly at: number; readonly until: number };

/** The machine's monotonic clock, which all the processes share. */
export const now = (): number => Number(process.hrtime.bigint()) / 1e6;

import { check, checkDuration, checkKey, checkSize, LIMITS, quote } from '@xstate-elect/communicate';
import type { AnyActorLogic, AnyMachineSnapshot } from 'xstate';
import { type AdversaryName, adversaries } from './adversaries';
import type { Adversary } from './adversaries/adversary';
import { leadership } from './procedures/leadership';
import { type KeyUse, locks } from './procedures/locks';
import { Machines, type MachineUse } from './procedures/machines';
import { ONE_OFF_PROCEDURES } from './procedures/one-off';
import { type OwnMachineOptions, ownMachine } from './procedures/own-machine';
import type { Procedure, Workload } from './procedures/procedure';
import { checkCount, replicaIds, type WorldOptions } from './world/world';

const PROCEDURES = { ...ONE_OFF_PROCEDURES, leadership };
const MOST_PARTICIPANTS = 16_384;

export type ProcedureName = keyof typeof PROCEDURES;

export const procedureNames = /* @__PURE__ */ Object.keys(PROCEDURES) as ProcedureName[];

export interface RunOptions extends OwnMachineOptions, Pick<WorldOptions, 'seed' | 'protocol' | 'record' | 'inspect'> {
  /** `'election'` by default. */
  readonly procedure?: ProcedureName;
  /**
   * Asked after every step, with the snapshots of the participants that are running. False is a violation.
   * Only a singleton's has `state`.
   */
  readonly invariant?: (snapshots: (AnyMachineSnapshot & { readonly state?: AnyMachineSnapshot })[]) => boolean;
  /** 3 by default. */
  readonly participants?: number;
  /** 3 by default. */
  readonly replicas?: number;
  /** `'random'` by default. */
  readonly adversary?: AdversaryName | Adversary;
  /** The pool's size: for `renaming`, as many as the participants by default. It turns `leadership` into `holdName`. */
  readonly size?: number;
  /** The lease of `leadership`, or the one that your machine uses. Faults are timed by it. 1 second by default. */
  readonly lease?: number;
  readonly key?: string;
  /** @internal Runs in place of the procedure's own machine, with the same input. */
  readonly logic?: AnyActorLogic;
  /** @internal How `leadership` uses `key`, and each further key. */
  readonly uses?: readonly KeyUse[];
  /** @internal The singleton or the entities that the participants host and use, in place of a procedure. */
  readonly machines?: MachineUse;
  /** @internal */
  readonly cluster?: Pick<WorldOptions, 'forgetAfter' | 'floors' | 'outdated'>;
  /** @internal The list may change: by hand or, with `voters`, as a cluster in which every host has `join` sees fit. */
  readonly changes?: { readonly voters?: number };
}

function choose<Choice>(what: string, choices: Readonly<Record<string, Choice>>, name: unknown): Choice {
  const isKnown = typeof name === 'string' && Object.hasOwn(choices, name);
  check(isKnown, `the ${what} must be one of ${Object.keys(choices).join(', ')}, not ${quote(String(name))}`);
  return choices[name] as Choice;
}

function procedureOf(options: RunOptions): Procedure {
  const { machine, procedure, uses, machines, cluster } = options;
  if (machines) return new Machines(machines);
  if (uses) return locks(uses, cluster?.outdated ?? []);
  if (machine === undefined) return choose<Procedure>('procedure', PROCEDURES, procedure ?? 'election');
  check(procedure === undefined, 'give a procedure or a machine, not both');
  return ownMachine(machine, options);
}

export function readOptions(options: RunOptions): { cast: Workload; procedure: Procedure; adversary: Adversary } {
  check(typeof options === 'object' && options !== null, 'a simulation needs options');
  const { adversary = 'random', participants = 3, replicas = 3, key = 'key', lease = 1000, size } = options;
  const procedure = procedureOf(options);
  check(['undefined', 'function'].includes(typeof options.invariant), 'the invariant must be a function');
  const leads = options.procedure === 'leadership';
  const cast: Workload = {
    participants: checkCount('participants', participants, MOST_PARTICIPANTS),
    replicas: replicaIds(checkCount('replicas', replicas, LIMITS.replicas)),
    key: checkKey('key', key),
    size: size === undefined ? undefined : checkSize(size),
    lease: checkDuration('lease', lease, LIMITS.shortestLease, LIMITS.longestLease),
    lasts: leads || options.machine !== undefined || options.machines !== undefined,
    readsClock: leads || options.machines !== undefined,
    isBusy: options.uses !== undefined,
    voters: options.changes?.voters,
  };
  const isOwn = typeof adversary === 'object' && typeof adversary?.play === 'function';
  return { cast, procedure, adversary: isOwn ? adversary : choose<Adversary>('adversary', adversaries, adversary) };
}

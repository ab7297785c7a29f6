import type { Protocol } from '@xstate-elect/communicate';
import type { AdversaryName, ProcedureName } from '@xstate-elect/simulator';

/** These are the playground's own, and not the simulator's. In each, the participants host counters and ask them. */
export const HOSTINGS = ['singleton', 'entities'] as const;

type Hosting = (typeof HOSTINGS)[number];

export const isHosting = (procedure: string): procedure is Hosting => HOSTINGS.includes(procedure as Hosting);

/** Any other run ends with its last call, before a change of the replica list could. */
export const mayChangeList = ({ procedure }: Settings): boolean => procedure === 'leadership' || isHosting(procedure);

const DEFAULT_SHARDS = 6;

export const shardsOf = ({ procedure, size }: Settings): number =>
  procedure === 'entities' ? size || DEFAULT_SHARDS : 1;

export interface Settings {
  readonly procedure: ProcedureName | Hosting;
  readonly protocol: Protocol;
  readonly adversary: AdversaryName;
  readonly participants: number;
  readonly replicas: number;
  /**
   * The pool's size, or the number of shards. With 0, `renaming` has a name for each participant and `leadership`
   * has one leader.
   */
  readonly size: number;
  readonly key: string;
  readonly seed: number;
}

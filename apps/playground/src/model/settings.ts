import type { Protocol } from '@xstate-elect/communicate';
import type { AdversaryName, ProcedureName } from '@xstate-elect/simulator';

export interface Settings {
  readonly procedure: ProcedureName;
  readonly protocol: Protocol;
  readonly adversary: AdversaryName;
  readonly participants: number;
  readonly replicas: number;
  /** The pool's size. With 0, `renaming` has a name for each participant and `leadership` has one leader. */
  readonly size: number;
  readonly key: string;
  readonly seed: number;
}

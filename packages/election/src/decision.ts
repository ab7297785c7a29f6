import type { Stamp } from '@xstate-elect/communicate';

type Outcome = 'win' | 'lose' | 'proceed';

export interface Decision {
  readonly outcome: Outcome;
  /** When the deciding quorum answered. */
  readonly at: Stamp;
}

/** The final state of a procedure that ends with this outcome. */
export const ending = (outcome: Outcome) =>
  ({
    type: 'final',
    output: ({ context }: { context: { at: Stamp | null } }): Decision => ({ outcome, at: context.at as Stamp }),
  }) as const;

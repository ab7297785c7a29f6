import { type Cell, slotOf } from './cells';
import type { CommunicateInput, CommunicateOutput } from './communicate';
import type { Scope } from './scope';

// The paper's two uses of `communicate`, as inputs for its machine.

export const propagate = <Value>(scope: Scope, cell: Cell<Value>, put: Value, round?: number): CommunicateInput => ({
  scope,
  body: { slot: slotOf(cell, round), put },
});

export const collect = (scope: Scope, cell: Cell, round?: number): CommunicateInput => ({
  scope,
  body: { slot: slotOf(cell, round), read: true },
});

/** All that the views of a collect show together. They were checked against the cell's schema as they came in. */
export const merged = <Value>(cell: Cell<Value>, { views }: Pick<CommunicateOutput, 'views'>): Value =>
  (views as readonly Value[]).reduce((all, view) => cell.merge(all, view), cell.empty);

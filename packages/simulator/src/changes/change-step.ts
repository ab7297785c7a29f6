import { SUCCESSION } from '@xstate-elect/replica';
import type { Letter } from '../world/entries';

export type ChangeStep = 'pledge' | 'promise' | 'copy' | 'accept' | 'seal' | 'merge';

/** The step of a founding or of a change that a letter begins, if any. */
export function changeStepOf({ message }: Letter): ChangeStep | undefined {
  if (message.type === 'list') return message.roster?.epoch ? 'seal' : undefined;
  if (message.type !== 'request') return undefined;
  const { op, roster, isAhead, view } = (message.body ?? {}) as Record<string, unknown>;
  if (message.space === SUCCESSION) return roster ? 'accept' : 'promise';
  if (op === 'pull') return isAhead ? 'copy' : 'merge';
  return view ? 'pledge' : undefined;
}

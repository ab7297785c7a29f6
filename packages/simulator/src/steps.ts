import type { Status } from '@xstate-elect/poison-pill';

/** With the gate, `advance` compares the rounds too. A High that carries no list reads as a `commit`. */
type RoundStep = 'advance' | 'compare' | 'commit' | 'low' | 'high' | 'survey';

/** Which line of the pseudocode a request comes from, read from its body alone. */
export interface Step {
  readonly kind: 'look' | 'close' | 'claim' | 'narrow' | 'recheck' | RoundStep | 'other';
  readonly round?: number;
}

export function stepOf(body: unknown): Step {
  const { slot, put, read } = body as { slot?: string; put?: unknown; read?: boolean };
  if (slot === 'door') return { kind: read ? 'look' : 'close' };
  if (slot === 'gate') return { kind: !put ? 'recheck' : read ? 'claim' : 'narrow' };
  if (slot === 'rounds')
    return put ? { kind: 'advance', round: (put as [string, number][])[0]?.[1] } : { kind: 'compare' };
  if (!slot?.startsWith('pill:')) return { kind: 'other' };
  const status = put as Status | undefined;
  const kind = !status ? 'survey' : status.low.length > 0 ? 'low' : status.listed.length > 0 ? 'high' : 'commit';
  return { kind, round: Number(slot.slice('pill:'.length)) };
}

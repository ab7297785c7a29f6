import * as v from 'valibot';
import { extend } from './extend';
import { idSchema } from './schemas';
import type { Schema, Served, Space } from './space';

/** One of the paper's shared variables. `merge` and `write` return `current` itself when nothing changes. */
export interface Cell<Value = unknown> {
  readonly name: string;
  readonly schema: Schema<Value>;
  readonly empty: Value;
  /** Commutative, associative and idempotent, so lost, doubled and reordered messages do no harm. */
  merge(current: Value, other: Value): Value;
  /** How a caller's value is taken in, where that is not `merge`. */
  write?(current: Value, given: Value): Value;
}

/** A register made of cells, by slot. A slot is a cell's name, with `:round` added where each round has its own. */
export type Cells = Readonly<Record<string, unknown>>;

export interface CellRequest {
  readonly slot: string;
  readonly put?: unknown;
  readonly read?: true;
}

const requestSchema = v.object({ slot: idSchema, put: v.optional(v.unknown()), read: v.optional(v.literal(true)) });

export const slotOf = (cell: Cell, round?: number): string => (round ? `${cell.name}:${round}` : cell.name);

/** The space whose registers hold these cells. */
export function cellSpace(...cells: Cell[]): Space<Cells, CellRequest> {
  const byName = new Map(cells.map((cell) => [cell.name, cell]));
  const find = (slot: string): Cell | undefined => byName.get(slot) ?? byName.get(slot.replace(/:\d{1,6}$/, ''));
  const fits = (slot: string, value: unknown): boolean => {
    const cell = find(slot);
    return cell !== undefined && v.is(cell.schema, value);
  };

  return {
    isRequest: (body): body is CellRequest =>
      v.is(requestSchema, body) && (body.put === undefined ? !!find(body.slot) : fits(body.slot, body.put)),

    isAnswer: ({ slot, read }, verdict, body) => verdict === 'ok' && (!read || fits(slot, body)),

    serve(state, { slot, put, read }): Served<Cells> {
      const cell = find(slot) as Cell;
      const before = state?.[slot] ?? cell.empty;
      // Parsing drops unknown fields, so that nothing unchecked is ever kept.
      const after = put === undefined ? before : (cell.write ?? cell.merge)(before, v.parse(cell.schema, put));
      const body = read ? after : null;
      return after === before
        ? { verdict: 'ok', body }
        : { verdict: 'ok', body, state: extend(state, { [slot]: after }) };
    },

    merge(a, b) {
      const joined = { ...a };
      for (const [slot, value] of Object.entries(b)) {
        joined[slot] = slot in a ? (find(slot) as Cell).merge(a[slot], value) : value;
      }
      return joined;
    },

    restore: (stored) =>
      typeof stored === 'object' &&
      stored !== null &&
      Object.entries(stored).every(([slot, value]) => fits(slot, value))
        ? (stored as Cells)
        : undefined,
  };
}

import {
  type Cell,
  type CellRequest,
  type Cells,
  cellSpace,
  idSchema,
  intersection,
  type Space,
  setSchema,
  union,
  wholeSchema,
} from '@xstate-elect/communicate';
import { statusCell } from '@xstate-elect/poison-pill';
import * as v from 'valibot';

export const doorCell: Cell<boolean> = {
  name: 'door',
  schema: v.boolean(),
  empty: false,
  merge: (closed, other) => closed || other,
};

export interface Gate {
  /** The first ticket that claimed here. A replica that has copied its peers keeps the first of each. */
  readonly firsts: readonly string[];
  /** Who could still win outright. Null is everyone. */
  readonly hopefuls: readonly string[] | null;
}

function joinGates(current: Gate, firsts: Gate['firsts'], other: Gate['hopefuls']): Gate {
  const hopefuls = current.hopefuls && other ? intersection(current.hopefuls, other) : (current.hopefuls ?? other);
  return firsts === current.firsts && hopefuls === current.hopefuls ? current : { firsts, hopefuls };
}

export const gateCell: Cell<Gate> = {
  name: 'gate',
  schema: v.object({ firsts: setSchema(idSchema), hopefuls: v.nullable(setSchema(idSchema)) }),
  empty: { firsts: [], hopefuls: null },
  merge: (current, other) => joinGates(current, union(current.firsts, other.firsts), other.hopefuls),
  write: (current, given) =>
    joinGates(current, union(current.firsts, current.firsts.length === 0 ? given.firsts : []), given.hopefuls),
};

/** The two tickets that are furthest on, with their rounds. That is enough to give anyone their highest rival. */
export type Rounds = readonly (readonly [ticket: string, round: number])[];

export const roundsCell: Cell<Rounds> = {
  name: 'rounds',
  schema: v.pipe(v.array(v.tuple([idSchema, wholeSchema])), v.maxLength(2)),
  empty: [],
  merge(current, other) {
    const leaders = [...current, ...other]
      .sort(([a, aRound], [b, bRound]) => bRound - aRound || Number(a > b) - Number(a < b))
      .filter(([ticket], index, all) => all.findIndex(([earlier]) => earlier === ticket) === index)
      .slice(0, 2);
    return leaders.every((entry, index) => entry === current[index]) ? current : leaders;
  },
};

/** All that one election keeps at a replica. */
export const ballotSpace: Space<Cells, CellRequest> = cellSpace(doorCell, gateCell, roundsCell, statusCell);

export const isRoundRequest = ({ slot }: CellRequest): boolean => slot !== doorCell.name && slot !== gateCell.name;

export const isFirstAt = (ballots: Cells, ticket: string): boolean =>
  (ballots[gateCell.name] as Gate | undefined)?.firsts.includes(ticket) ?? false;

/** Whether anyone has claimed here or closed the door. */
export const hasClaim = (ballots: Cells): boolean =>
  ballots[doorCell.name] === true || ((ballots[gateCell.name] as Gate | undefined)?.firsts.length ?? 0) > 0;

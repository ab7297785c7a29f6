import { extend, quote, type Request, type Space, StorageError } from '@xstate-elect/communicate';
import type { View } from '@xstate-elect/leadership/registers/messages';
import type { Outcome } from '@xstate-elect/replica';
import { type Reader, type RegisterRow, serveRows, storedGrantSchema } from '../rows';
import type { Seen } from './knowledge';
import { headStartLeft, joinLine, leaveLine, lineAfterTurn } from './line';
import { rowName } from './names';
import { looksAbandoned, type Stored } from './records';

/** One request to one row. */
export interface Task extends Pick<Request, 'space' | 'key' | 'body'> {
  /** The other rows that it reads. */
  readonly others?: readonly Seen[];
  /** The keys of further rows that it may read and write. */
  readonly keys?: readonly string[];
  /** Whether nobody waits for it any more, so that it should not be applied. */
  isAbandoned?(): boolean;
  /** Gets the outcome once that is durable, or nothing if the request is lost. */
  finish(outcome?: Outcome): void;
}

/** The request with which a processor gives up its place in a key's line. */
export const LEAVE = { op: 'leave' };

/** When and by whom tasks are applied. */
export interface Moment {
  /** The processor's id. */
  readonly me: string;
  /** Its monotonic clock. */
  readonly now: number;
  /** The database's clock, in microseconds. */
  readonly time: number;
  readonly floor: number;
  readonly roundTrip: number;
  newId(): string;
}

export interface Applied {
  readonly stored: Stored | undefined;
  /** The further rows that have changed, by name. Undefined removes one. */
  readonly further?: ReadonlyMap<string, Stored | undefined>;
  /** One for each task. */
  readonly outcomes: readonly Outcome[];
}

const DECLINED: Outcome = { verdict: 'declined', body: null };

/** Each grant counts from when this processor first saw its beat, and one that is made here has just begun. */
export function readerOf(seen: readonly Seen[], { now, time, floor, newId }: Moment): Reader {
  const sinces = new Map(seen.map(({ stored, since }) => [stored?.promise?.beat, since]));
  const since = ({ promise }: RegisterRow): number => sinces.get(promise?.beat) ?? now;
  return {
    now,
    wall: Math.floor(time / 1000),
    floor,
    grantSchema: storedGrantSchema,
    since,
    stamp: () => ({ beat: newId() }),
  };
}

/** A holder that seems to be gone is not named, so a caller that tries once waits for proof, and is not turned away. */
const withoutAbsentHolder = (stored: Stored, wall: number): Stored =>
  stored.promise && looksAbandoned(stored, wall) ? { ...stored, promise: { ...stored.promise, holder: null } } : stored;

/** A later term may have come and been lost in a restore since such a claim, so its caller must claim anew. */
const isOldClaim = (stored: Stored | undefined, wall: number): boolean =>
  stored?.promise?.holder === null && looksAbandoned(stored, wall);

function applyOne(
  space: Space,
  task: Task,
  seen: Seen,
  stored: Stored | undefined,
  moment: Moment,
): [Outcome, Stored | undefined] {
  const { me, time } = moment;
  const { others = [] } = task;
  const reader = readerOf([...others, seen], moment);
  const { wall } = reader;
  const {
    op,
    term = 0,
    orLater,
    waiting,
    holder,
  } = task.body as { op?: string; term?: number; orLater?: true; waiting?: boolean; holder?: unknown };
  if (task.body === LEAVE) return [DECLINED, stored && leaveLine(stored, me)];
  const turnIn = stored ? headStartLeft(stored, moment) : 0;
  // Every term is at least the database's clock, so tokens rise even if it loses its rows. A later step of an election
  // is that of a loser, since with one replica the first claim wins.
  if (op === 'elect' && (!orLater || turnIn > 0)) return [DECLINED, stored];
  if (op === 'renew' && !holder && isOldClaim(stored, wall)) return [DECLINED, stored];
  const body = op === 'elect' ? extend(task.body as object, { term: Math.max(term, time) }) : task.body;
  const rows = [...others.map((other) => other.stored), stored].flatMap((row) => row ?? []);
  const shown = op === 'peek' || op === 'list' ? rows.map((row) => withoutAbsentHolder(row, wall)) : rows;
  const outcome = serveRows(space, { space: task.space, key: task.key, body }, shown, reader);
  if (outcome.row) {
    const line = stored?.line && (op === 'elect' ? lineAfterTurn(stored, me) : stored.line);
    return [outcome, { at: wall, line, ...outcome.row }];
  }
  if (op !== 'peek' || !waiting || !stored || (outcome.verdict === 'ok' && turnIn === 0)) return [outcome, stored];
  // To a waiter, another's head start looks like a claim under way.
  const view = outcome.body as View;
  const waits: Outcome = { ...outcome, verdict: 'declined', body: { ...view, token: view.term, remaining: turnIn } };
  return [outcome.verdict === 'ok' ? waits : outcome, joinLine(stored, me, wall)];
}

/** What the row of this key holds. Throws if it is damaged. */
function rowIn({ version, stored }: Seen, key: string): Stored | undefined {
  if (version !== null && stored?.key !== key) throw new StorageError(`the row of the key ${quote(key)} is damaged`);
  return stored;
}

function refusingDamage(serve: () => Outcome): Outcome {
  try {
    return serve();
  } catch (error) {
    if (error instanceof StorageError) return { verdict: 'refused', body: error.message };
    throw error;
  }
}

/** Applies a row's tasks in order. `stored` is that of `seen` itself if they change nothing. */
export function apply(space: Space, tasks: readonly Task[], seen: Seen, moment: Moment): Applied {
  let { stored } = seen;
  const outcomes = tasks.map((task) =>
    refusingDamage(() => {
      rowIn(seen, task.key);
      if (task.others?.some((other) => !other.stored))
        throw new StorageError(`a row of ${quote(task.key || task.space)} is damaged`);
      const [outcome, next] = applyOne(space, task, seen, stored, moment);
      stored = next;
      return outcome;
    }),
  );
  return { stored, outcomes };
}

/** As `apply`, for tasks that have further rows. `further` has those, by name. */
export function applyToMany(
  space: Space,
  tasks: readonly Task[],
  seen: Seen,
  further: ReadonlyMap<string, Seen>,
  moment: Moment,
): Applied {
  const reader = readerOf([], moment);
  const changed = new Map<string, Stored | undefined>();
  let { stored } = seen;
  const outcomes = tasks.map((task) =>
    refusingDamage(() => {
      rowIn(seen, task.key);
      const rows = (task.keys ?? []).map((key) => {
        const name = rowName(task.space, key);
        return changed.has(name) ? changed.get(name) : rowIn(further.get(name) as Seen, key);
      });
      const outcome = serveRows(
        space,
        task,
        [stored, ...rows].flatMap((row) => row ?? []),
        reader,
      );
      const at = reader.wall;
      if (outcome.row) stored = { at, ...outcome.row };
      for (const [key, state] of outcome.others ?? []) {
        changed.set(rowName(task.space, key), state ? { at, space: task.space, key, state, promise: null } : undefined);
      }
      return outcome;
    }),
  );
  // The tasks' own row gets a new version with any of the others, so that its version vouches for them all.
  return { stored: stored && changed.size > 0 ? { ...stored } : stored, further: changed, outcomes };
}

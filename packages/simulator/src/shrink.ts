import type { Adversary, Run } from './adversaries/adversary';
import { mayForget } from './adversaries/faults';
import { type ActorEvent, isActorEvent, type Rule, type Violation } from './history';
import { type RunOptions, readOptions } from './options';
import { startRun } from './run';
import type { Entry, Letter } from './world/entries';

/** All that the adversary did, without what the processors did of themselves. */
type Move =
  | Exclude<Entry, { letter: Letter } | ActorEvent>
  | { readonly type: 'delivered'; readonly at: number; readonly name: string };

export interface Replay {
  readonly violations: readonly Violation[];
  readonly log: readonly Entry[];
}

/** Shrinking stops once its replays have logged this much, so that a large failure is still reported soon. */
const MOST_ENTRIES = 400_000;

/** The entries that follow from the moves, and so are not replayed. */
const EFFECTS = ['voting', 'call', 'return', 'error', 'crash', 'acquired', 'lost', 'ended', 'fault', 'end'];

/** Names each letter by its ends, its call and how many like it went before, so a replay with fewer moves finds it. */
function namer(): (letter: Letter) => string {
  const counts = new Map<string, number>();
  return ({ from, to, message }) => {
    const kind = `${from} ${to} ${message.type} ${'call' in message ? message.call : ''}`;
    counts.set(kind, (counts.get(kind) ?? 0) + 1);
    return `${kind} ${counts.get(kind)}`;
  };
}

function movesIn(log: readonly Entry[]): Move[] {
  const nameOf = namer();
  const names = new Map<number, string>();
  const moves: Move[] = [];
  for (const entry of log) {
    if ('letter' in entry) {
      const { id, original } = entry.letter;
      if (entry.type === 'sent' && id === original) names.set(id, nameOf(entry.letter));
      if (entry.type === 'delivered') moves.push({ type: 'delivered', at: entry.at, name: names.get(original) ?? '' });
    } else if (!EFFECTS.includes(entry.type) && !isActorEvent(entry)) moves.push(entry);
    if (entry.type === 'calm' && entry.caller === undefined) break;
  }
  return moves;
}

/** A shrunk schedule must not fail only because it breaks what the guarantees assume. */
function breaksAssumptions(run: Run, move: Move): boolean {
  const forgets = move.type === 'crashed' ? run.layout.storage === 'memory' : move.type === 'restarted' && move.wipe;
  return forgets && 'id' in move && !mayForget(run, move.id);
}

function make(run: Run, move: Move, letters: ReadonlyMap<string, Letter>): void {
  const { world } = run;
  if (move.type === 'delivered') {
    const letter = letters.get(move.name);
    if (letter) world.deliver(world.inFlight.has(letter) ? letter : world.duplicate(letter));
  } else if (move.type === 'crashed') world.crash(move.id);
  else if (move.type === 'restarted') {
    if (world.host(move.id).state === 'down') world.restart(move.id, move);
  } else if (move.type === 'paused') world.pause(move.id);
  else if (move.type === 'slept') world.sleep(move.id);
  else if (move.type === 'resumed') world.resume(move.id);
  else if (move.type === 'diskBroken') world.breakDisk(move.id);
  else if (move.type === 'drifted') world.drift(move.id, move.rate);
  else if (move.type === 'jumped') world.jump(move.id, move.by);
  else if (move.type === 'skipped') world.skip(move.by);
  else if (move.type === 'partitioned') world.partition(...move.groups);
  else if (move.type === 'begun') run.begin(move.id);
  else if (move.type === 'resigning') run.resign(move.id);
  else if (move.type === 'calm') move.caller === undefined ? run.calm() : run.record(move);
}

/** Makes just these moves. Any other letter is held until the calm, and without a calm the run ends at `until`. */
function replay(options: RunOptions, moves: readonly Move[], until: number, ignoresAssumptions: boolean): Replay {
  const never = Number.POSITIVE_INFINITY;
  const adversary: Adversary = {
    arrange: readOptions(options).adversary.arrange,
    play(run) {
      const nameOf = namer();
      const letters = new Map<string, Letter>();
      for (const move of moves) {
        run.world.at(move.at, () => (ignoresAssumptions || !breaksAssumptions(run, move)) && make(run, move, letters));
      }
      return { calmAt: never, startAt: () => never, route: (letter) => letters.set(nameOf(letter), letter) && never };
    },
  };
  const run = startRun({ ...options, adversary, record: true, inspect: undefined });
  try {
    while ((run.isCalm || run.world.nextAt <= until) && run.step());
  } finally {
    run.stop();
  }
  return { violations: run.stop().violations, log: run.world.log };
}

/** Takes out ever smaller stretches of moves, for as long as the same rule is still broken. */
export function shrink(options: RunOptions, rule: Rule, original: Replay): Replay {
  // What an operator does to the list cannot be replayed.
  if (options.changes) return original;
  let moves = movesIn(original.log);
  const until = original.log.at(-1)?.at ?? 0;
  const breaksRule = ({ violations }: Replay): boolean => violations.some((violation) => violation.rule === rule);
  // An adversary of the user's may itself go past the assumptions.
  const ignoresAssumptions = !breaksRule(replay(options, moves, until, false));
  let best = replay(options, moves, until, ignoresAssumptions);
  if (!breaksRule(best)) return original;
  // That a leader was healthy rests on the letters that it got, so none of those may go.
  if (moves.some((move) => move.type === 'calm' && move.caller !== undefined) && rule === 'leader-stays') return best;
  let budget = MOST_ENTRIES;
  for (let length = Math.ceil(moves.length / 2); length >= 1 && budget > 0; ) {
    const before = moves.length;
    for (let end = moves.length; end > 0 && budget > 0; end -= length) {
      const fewer = moves.toSpliced(Math.max(0, end - length), Math.min(length, end));
      const attempt = replay(options, fewer, until, ignoresAssumptions);
      budget -= attempt.log.length;
      if (breaksRule(attempt)) [moves, best] = [fewer, attempt];
    }
    if (length > 1 || moves.length === before) length = Math.floor(length / 2);
  }
  return best;
}

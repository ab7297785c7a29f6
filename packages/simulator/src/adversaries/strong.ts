import { quorumOf } from '@xstate-elect/communicate';
import type { Question } from '@xstate-elect/communicate/calls';
import { type Step, stepOf } from '../steps';
import type { Letter } from '../world/entries';
import type { Adversary } from './adversary';

/** `count` is the heterogeneous pill's first collect, which sets the bias of its coin. */
type Stage = Step['kind'] | 'count';

/** A participant's open call. */
interface Turn {
  readonly question: Question;
  readonly stage: Stage;
  /** How many registers it has been through, such as names or matches. */
  readonly lap: number;
  readonly round: number;
  /** Whoever is lowest moves next. */
  readonly place: number;
  readonly letters: Letter[];
  served: boolean;
}

/**
 * All take each step of a door, a gate or a PreRound together, so that nobody is late or behind. They take a pill one
 * after another, and whoever has flipped high is kept from saying so until all the others have been through.
 */
const ORDER: Record<Stage, number> = {
  other: 0,
  look: 0,
  claim: 0,
  close: 1,
  narrow: 1,
  recheck: 2,
  advance: 3,
  compare: 4,
  count: 5,
  low: 6,
  survey: 7,
  commit: 8,
  high: 9,
};

function nextTurn(previous: Turn | undefined, question: Question, hasFlippedHigh: boolean): Turn {
  const last =
    previous?.question.space === question.space && previous.question.key === question.key ? previous : undefined;
  const lap = (previous?.lap ?? 0) + (last ? 0 : 1);
  const { kind, round = last?.round ?? 0 } = stepOf(question.body);
  let stage: Stage = kind;
  if (kind === 'commit' && hasFlippedHigh) stage = 'high';
  if (kind === 'survey' && last?.stage === 'commit') stage = 'count';
  const place = stage === 'other' && last ? last.place + 1 : lap * 1e6 + round * 10 + ORDER[stage];
  return { question, stage, lap, round, place, letters: [], served: false };
}

/** One election's gate, or one of its pills. */
const registerOf = ({ question, round }: Turn): string =>
  `${round} ${(question.body as { term?: number }).term} ${question.key}`;

/** The paper's strong adaptive adversary: it sees every coin, and schedules so that as many as possible stay alive. */
export const strong: Adversary = {
  play(run) {
    const { world } = run;
    const quorum = quorumOf(world.replicas.length);
    const turns = new Map<string, Turn>();
    const arrivals = new Map<string, number>();
    const spent: Letter[][] = [];

    /** Returns how many claimed or committed there before. */
    function arrive(turn: Turn): number {
      const before = arrivals.get(registerOf(turn)) ?? 0;
      arrivals.set(registerOf(turn), before + 1);
      return before;
    }

    /** Each of the first claims on a key gets a replica to itself, so that none wins outright. */
    function splitClaim(turn: Turn): void {
      const rank = arrive(turn);
      if (rank < quorum && turn.letters[rank]) world.delay(turn.letters[rank], 0);
    }

    function chooseTurn(): Turn | undefined {
      let next: Turn | undefined;
      for (const turn of turns.values()) if (!turn.served && (!next || turn.place < next.place)) next = turn;
      if (next?.stage !== 'count' || arrivals.get(registerOf(next)) !== 1) return next;
      // Whoever counts only itself is sure to flip high and kill every later Low, so the first two go in together.
      const register = registerOf(next);
      const isPartner = (turn: Turn): boolean => turn.stage === 'commit' && registerOf(turn) === register;
      return [...turns.values()].find((turn) => !turn.served && isPartner(turn)) ?? next;
    }

    return {
      asked(id, question) {
        const last = turns.get(id);
        if (last) spent.push(last.letters);
        turns.set(id, nextTurn(last, question, run.actorOf(id)?.getSnapshot().context?.priority === 'high'));
      },
      route(letter) {
        const turn = turns.get(letter.from);
        const { message } = letter;
        if (!turn || turn.served || message.type !== 'request' || message.body !== turn.question.body) return 0;
        turn.letters.push(letter);
        if (turn.stage === 'claim' && turn.letters.length === world.replicas.length) {
          world.after(0, () => splitClaim(turn));
        }
        return Number.POSITIVE_INFINITY;
      },
      idle() {
        // What a finished call did not need never arrives.
        for (const letter of spent.splice(0).flat()) world.drop(letter);
        const next = chooseTurn();
        if (!next) return false;
        if (next.stage === 'commit') arrive(next);
        next.served = true;
        for (const letter of next.letters.slice(0, quorum)) world.delay(letter, 0);
        return true;
      },
    };
  },
};

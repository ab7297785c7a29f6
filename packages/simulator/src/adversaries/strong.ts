import { quorumOf } from '@xstate-elect/communicate';
import type { Question } from '@xstate-elect/communicate/calls';
import { type Step, stepOf } from '../steps';
import type { Letter } from '../world/entries';
import type { Adversary } from './adversary';

/** A participant's open call. */
interface Turn {
  readonly question: Question;
  readonly step: Step;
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
const ORDER: Record<Step['kind'], number> = {
  other: 0,
  look: 0,
  claim: 0,
  close: 1,
  narrow: 1,
  recheck: 2,
  advance: 3,
  compare: 4,
  commit: 5,
  low: 5,
  survey: 5,
  high: 6,
};

function nextTurn(last: Turn | undefined, question: Question, mayCommit: boolean): Turn {
  const isSameLap = last?.question.space === question.space && last.question.key === question.key;
  const lap = (last?.lap ?? 0) + Number(!isSameLap);
  const step = stepOf(question.body);
  const round = step.round ?? (isSameLap ? last.round : 0);
  // A High looks just as a Commit does, but comes second.
  const isHigh = step.kind === 'commit' && (!mayCommit || (isSameLap && last.step.kind !== 'compare'));
  const place =
    step.kind === 'other' && isSameLap ? last.place + 1 : lap * 1e6 + round * 10 + ORDER[isHigh ? 'high' : step.kind];
  return { question, step, lap, round, place, letters: [], served: false };
}

/** The paper's strong adaptive adversary: it sees every coin, and schedules so that as many as possible stay alive. */
export const strong: Adversary = {
  play(run) {
    const { world } = run;
    const quorum = quorumOf(world.replicas.length);
    const turns = new Map<string, Turn>();
    const claims = new Map<string, number>();
    const spent: Letter[][] = [];

    /** Each of the first claims on a key gets a replica to itself, so that none wins outright. */
    function splitClaim({ question, letters }: Turn): void {
      const register = `${question.key} ${(question.body as { term?: number }).term}`;
      const rank = claims.get(register) ?? 0;
      claims.set(register, rank + 1);
      if (rank < quorum && letters[rank]) world.delay(letters[rank], 0);
    }

    return {
      asked(id, question) {
        const last = turns.get(id);
        if (last) spent.push(last.letters);
        turns.set(id, nextTurn(last, question, run.actorOf(id)?.getSnapshot().context?.priority !== 'high'));
      },
      route(letter) {
        const turn = turns.get(letter.from);
        const { message } = letter;
        if (!turn || turn.served || message.type !== 'request' || message.body !== turn.question.body) return 0;
        turn.letters.push(letter);
        if (turn.step.kind === 'claim' && turn.letters.length === world.replicas.length) {
          world.after(0, () => splitClaim(turn));
        }
        return Number.POSITIVE_INFINITY;
      },
      idle() {
        // What a finished call did not need never arrives.
        for (const letter of spent.splice(0).flat()) world.drop(letter);
        let next: Turn | undefined;
        for (const turn of turns.values()) if (!turn.served && (!next || turn.place < next.place)) next = turn;
        if (!next) return false;
        next.served = true;
        for (const letter of next.letters.slice(0, quorum)) world.delay(letter, 0);
        return true;
      },
    };
  },
};

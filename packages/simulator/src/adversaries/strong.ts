import { type Question, quorumOf } from '@xstate-elect/communicate';
import { type Step, stepOf } from '../steps';
import type { Letter } from '../world/entries';
import type { Adversary } from './adversary';

/** `count` is the heterogeneous pill's first collect, which sets the bias of its coin. */
type Stage = Step['kind'] | 'count';

/** A participant's open call. */
interface OpenCall {
  readonly question: Question;
  readonly stage: Stage;
  /** How many registers it has been through, such as names or matches. */
  readonly registers: number;
  readonly round: number;
  /** Whoever is lowest moves next. */
  readonly order: number;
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

function nextCall(previous: OpenCall | undefined, question: Question, hasFlippedHigh: boolean): OpenCall {
  const last =
    previous?.question.space === question.space && previous.question.key === question.key ? previous : undefined;
  const registers = (previous?.registers ?? 0) + (last ? 0 : 1);
  const { kind, round = last?.round ?? 0 } = stepOf(question.body);
  let stage: Stage = kind;
  if (kind === 'commit' && hasFlippedHigh) stage = 'high';
  if (kind === 'survey' && last?.stage === 'commit') stage = 'count';
  const order = stage === 'other' && last ? last.order + 1 : registers * 1e6 + round * 10 + ORDER[stage];
  return { question, stage, registers, round, order, letters: [], served: false };
}

/** One election's gate, or one of its pills. */
const registerOf = ({ question, round }: OpenCall): string =>
  `${round} ${(question.body as { term?: number }).term} ${question.key}`;

/** The paper's strong adaptive adversary: it sees every coin, and schedules so that as many as possible stay alive. */
export const strong: Adversary = {
  play(run) {
    const { world } = run;
    const quorum = quorumOf(world.replicas);
    const openCalls = new Map<string, OpenCall>();
    const arrivals = new Map<string, number>();
    const spent: Letter[][] = [];

    /** Returns how many claimed or committed there before. */
    function arrive(call: OpenCall): number {
      const before = arrivals.get(registerOf(call)) ?? 0;
      arrivals.set(registerOf(call), before + 1);
      return before;
    }

    /** Each of the first claims on a key gets a replica to itself, so that none wins outright. */
    function splitClaim(call: OpenCall): void {
      const rank = arrive(call);
      if (rank < quorum && call.letters[rank]) world.delay(call.letters[rank], 0);
    }

    function chooseCall(): OpenCall | undefined {
      let next: OpenCall | undefined;
      for (const call of openCalls.values()) if (!call.served && (!next || call.order < next.order)) next = call;
      if (next?.stage !== 'count' || arrivals.get(registerOf(next)) !== 1) return next;
      // Whoever counts only itself is sure to flip high and kill every later Low, so the first two go in together.
      const register = registerOf(next);
      const isPartner = (call: OpenCall): boolean => call.stage === 'commit' && registerOf(call) === register;
      return [...openCalls.values()].find((call) => !call.served && isPartner(call)) ?? next;
    }

    return {
      asked(id, question) {
        const last = openCalls.get(id);
        if (last) spent.push(last.letters);
        openCalls.set(id, nextCall(last, question, run.actorOf(id)?.getSnapshot().context?.priority === 'high'));
      },
      route(letter) {
        const call = openCalls.get(letter.from);
        const { message } = letter;
        if (!call || call.served || message.type !== 'request' || message.body !== call.question.body) return 0;
        call.letters.push(letter);
        if (call.stage === 'claim' && call.letters.length === world.replicas.length) {
          world.after(0, () => splitClaim(call));
        }
        return Number.POSITIVE_INFINITY;
      },
      idle() {
        // What a finished call did not need never arrives.
        for (const letter of spent.splice(0).flat()) world.drop(letter);
        const next = chooseCall();
        if (!next) return false;
        if (next.stage === 'commit') arrive(next);
        next.served = true;
        for (const letter of next.letters.slice(0, quorum)) world.delay(letter, 0);
        return true;
      },
    };
  },
};

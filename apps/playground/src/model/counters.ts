import { shardOf } from '@xstate-elect/cluster-actors/names';
import { assign, setup } from 'xstate';

const REPORT_DELAY = 3000;

/** The machine that is hosted, as a singleton or for each entity. Its context, state and timer must all outlive a host. */
export const counterMachine = setup({
  types: {} as { context: { count: number; reported: number }; events: { type: 'add' } },
  actions: {
    add: assign({ count: ({ context }) => context.count + 1 }),
    report: assign({ reported: ({ context }) => context.count }),
  },
}).createMachine({
  id: 'counter',
  context: { count: 0, reported: 0 },
  initial: 'idle',
  states: {
    idle: { on: { add: { target: 'collecting', actions: 'add' } } },
    collecting: { on: { add: { actions: 'add' } }, after: { [REPORT_DELAY]: { target: 'idle', actions: 'report' } } },
  },
});

/** What the copies know of one counter from their asks. */
export interface Counter {
  /** Empty for the singleton. */
  readonly id: string;
  readonly shard: number;
  readonly asked: number;
  readonly acknowledged: number;
  /** The asks that are neither answered nor given up. */
  readonly waiting: number;
  /** The highest in any answer. */
  readonly count: number;
}

/** Takes the count in the answer, or undefined if the ask failed. */
export type NoteAnswer = (count: number | undefined) => void;

/** Keeps account of the asks, and checks every answer against it. */
export class Counters {
  /** The first answer that shows an event to be lost or doubled. */
  problem: string | undefined;
  readonly #byId: Map<string, Counter>;
  #asks = 0;

  constructor(ids: readonly string[], shards: number) {
    const none = { asked: 0, acknowledged: 0, waiting: 0, count: 0 };
    this.#byId = new Map(ids.map((id) => [id, { id, shard: shardOf(id, shards), ...none }]));
  }

  list(): Counter[] {
    return [...this.#byId.values()];
  }

  /** Notes an ask of the next counter in turn. */
  ask(): { id: string; noteAnswer: NoteAnswer } {
    const before = this.list()[this.#asks++ % this.#byId.size] as Counter;
    const { id } = before;
    this.#byId.set(id, { ...before, asked: before.asked + 1, waiting: before.waiting + 1 });
    return { id, noteAnswer: (count) => this.#noteAnswer(before, count) };
  }

  #noteAnswer(before: Counter, count: number | undefined): void {
    const { id } = before;
    const now = this.#byId.get(id) as Counter;
    const answered = count !== undefined && { acknowledged: now.acknowledged + 1, count: Math.max(now.count, count) };
    this.#byId.set(id, { ...now, waiting: now.waiting - 1, ...answered });
    if (count === undefined || (count > before.count && count <= now.asked)) return;
    this.problem ??= `${id || 'the singleton'} answered ${count}, after a count of ${before.count} and ${now.asked} asks`;
  }
}

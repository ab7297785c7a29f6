import type { Question } from '@xstate-elect/communicate';
import { HARD_CHANGE_STATES } from './changes/change-stats';
import type { HistoryEvent } from './history';
import { HARD_LEASE_STATES } from './lease-stats';
import { HARD_MACHINE_STATES } from './machine-stats';
import { type Step, stepOf } from './steps';

/** States that only some schedules reach. A batch of runs that never reaches one has not tested it. */
export const HARD_STATES = [
  'round 3',
  'late loser',
  'split claim',
  'confirmation after the rounds',
  'recovery from peers',
  'halted replica',
  'restart after a halt',
  'hand-over',
  'lapsed lease',
  ...HARD_LEASE_STATES,
  ...HARD_MACHINE_STATES,
  ...HARD_CHANGE_STATES,
] as const;

export type HardState = (typeof HARD_STATES)[number];

/** What a run cost, and how far it got, read from the quorum calls that were made. */
export class RunStats {
  readonly seen = new Set<HardState>();
  readonly #calls = new Map<string, number>();
  readonly #lastSteps = new Map<string, Step['kind']>();
  readonly #copying = new Set<string>();
  readonly #halted = new Set<string>();
  readonly #survivors = new Set<string>();
  readonly #keys = new Map<string, string>();
  readonly #seatsHeld = new Set<string>();

  /** The quorum calls of the participant that made the most. */
  get calls(): number {
    return Math.max(0, ...this.#calls.values());
  }

  /** Who came out of the first pill alive. */
  get survivors(): number {
    return this.#survivors.size;
  }

  asked(id: string, { space, body }: Question): void {
    const { op, holder } = body as { op?: string; holder?: unknown };
    if (op === 'copy') this.#copying.add(id);
    if (space === 'cluster') return;
    const { kind, round = 0 } = stepOf(body);
    const last = this.#lastSteps.get(id);
    this.#calls.set(id, (this.#calls.get(id) ?? 0) + 1);
    this.#lastSteps.set(id, kind);
    if (kind === 'advance' && round === 2 && last === 'survey') this.#survivors.add(id);
    if (round >= 3 && last === 'survey') this.seen.add('round 3');
    if (kind === 'recheck') this.seen.add('split claim');
    const wasInRounds = last === 'compare' || last === 'advance';
    if (op === 'renew' && !holder && wasInRounds) this.seen.add('confirmation after the rounds');
  }

  halted(id: string): void {
    this.#halted.add(id);
    this.seen.add('halted replica');
  }

  voted(id: string): void {
    if (this.#halted.delete(id)) this.seen.add('restart after a halt');
    if (this.#copying.delete(id)) this.seen.add('recovery from peers');
  }

  observe(event: HistoryEvent, id: string): void {
    if (event.type === 'call') this.#keys.set(event.caller, event.key);
    else if (event.type === 'return') {
      const last = this.#lastSteps.get(id);
      if (event.survived) this.#survivors.add(id);
      const wasTurnedAway = event.won === false && event.winner === undefined;
      if (wasTurnedAway && (last === 'close' || last === 'narrow')) this.seen.add('late loser');
    } else if (event.type === 'acquired') {
      const seat = `${event.name} ${this.#keys.get(event.caller)}`;
      if (this.#seatsHeld.has(seat)) this.seen.add('hand-over');
      this.#seatsHeld.add(seat);
    } else if (event.type === 'lost' && event.reason === 'expired') this.seen.add('lapsed lease');
  }
}

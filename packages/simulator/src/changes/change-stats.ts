import type { Question } from '@xstate-elect/communicate';
import { SUCCESSION } from '@xstate-elect/replica';
import type { Fault } from '../world/entries';
import type { World } from '../world/world';
import type { ListWatch } from './list-watch';

export const HARD_CHANGE_STATES = [
  'completed change',
  'several completed changes',
  'refused change',
  'changes at once',
  'fault inside a change',
  'fault between seal and resume',
  'wipe between seal and resume',
  'copy after a change',
  'list without a quorum',
  'founding',
  'seat handed over',
  'silent voter replaced',
] as const;

const HARMS: readonly Fault['type'][] = ['crashed', 'paused', 'slept', 'diskBroken', 'partitioned'];

/** How far a run's changes got, and where its faults fell. */
export class ChangeStats {
  readonly #world: World;
  readonly #lists: ListWatch;
  readonly #seen: { add(state: (typeof HARD_CHANGE_STATES)[number]): unknown };
  /** The epoch of the first list. */
  readonly #first: number;
  readonly #isFounded: boolean;
  /** The latest epoch for which a list has been proposed. */
  #proposed = 0;

  constructor(world: World, lists: ListWatch, seen: { add(state: (typeof HARD_CHANGE_STATES)[number]): unknown }) {
    this.#world = world;
    this.#lists = lists;
    this.#seen = seen;
    this.#first = world.joining ? 1 : 0;
    this.#isFounded = lists.established === this.#first;
  }

  get completed(): number {
    return Math.max(0, this.#lists.established - this.#first);
  }

  asked({ space, body }: Question): void {
    const { op, epoch = 0 } = body as { op?: string; epoch?: number };
    if (space === SUCCESSION) this.#proposed = Math.max(this.#proposed, epoch + 1);
    else if (op === 'copy' && this.completed > 0) this.#seen.add('copy after a change');
  }

  adopted(): void {
    const { roster, voters, joining } = this.#world;
    const gone = roster?.previous.filter(({ id }) => !voters.includes(id) && this.#world.host(id).state === 'down');
    if (joining && gone?.some(({ id }) => this.#world.host(id).processor?.getSnapshot().status !== 'done')) {
      this.#seen.add('silent voter replaced');
    }
  }

  faulted(fault: Fault): void {
    const { established } = this.#lists;
    const isSealed = (this.#world.roster?.epoch ?? 0) > Math.max(established, this.#first);
    if (isSealed && fault.type === 'restarted' && fault.wipe) this.#seen.add('wipe between seal and resume');
    if (!HARMS.includes(fault.type) || (fault.type === 'partitioned' && fault.groups.length === 0)) return;
    if ('id' in fault && this.#world.host(fault.id).processor?.getSnapshot().status === 'done') return;
    if (this.#proposed > established) this.#seen.add('fault inside a change');
    if (isSealed) this.#seen.add('fault between seal and resume');
  }

  finish(): void {
    if (this.completed > 0) this.#seen.add('completed change');
    if (this.completed > 1) this.#seen.add('several completed changes');
    if (!this.#isFounded && this.#lists.established > 0) this.#seen.add('founding');
  }
}

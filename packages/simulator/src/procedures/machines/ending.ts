import { timerOf } from '../../check/actor-history';
import { TIMER_PATIENCE } from '../../check/actor-progress';
import type { EventOf, HistoryEvent } from '../../history';
import type { World } from '../../world/world';
import type { RunContext } from '../procedure';
import type { Copy, Wish } from './copy';

/** Clocks that differ by less than this are left as they are. */
const CLOSE_ENOUGH = 5000;

/** A sender whose clock is far behind is refused, so the calm sets every clock right. */
function setClocksRight(world: World, furthestJump: number): void {
  for (const { id, clock } of world.hosts) {
    if (Math.abs(clock.rate - 1) > 0.02) world.drift(id, 1);
    const behind = world.epoch + world.now + furthestJump - clock.wall();
    if (behind > CLOSE_ENOUGH) world.jump(id, behind);
  }
}

/** The acknowledged timers that no delete can have ended, and that are not known to have fired for good. */
function timersToCome(history: readonly HistoryEvent[]): EventOf<'requested'>[] {
  const timers = new Map<string, EventOf<'requested'>>();
  const deleted = new Set<string>();
  const known = new Set<string>();
  let isCalm = false;
  for (const event of history) {
    if (event.type === 'calm') isCalm = true;
    else if (event.type === 'fired' && isCalm) known.add(timerOf(event.request));
    else if (event.type === 'requested' && event.op === 'delete') deleted.add(event.actor);
    else if (event.type === 'requested' && event.timer !== undefined) timers.set(event.request, event);
    else if (event.type === 'answered' && event.outcome === 'stored') known.add(event.request);
    if ('applied' in event) for (const name of event.applied ?? []) known.add(name);
  }
  return [...timers.values()].filter(
    ({ request, actor, id }) => !id && known.has(request) && !known.has(timerOf(request)) && !deleted.has(actor),
  );
}

/** What follows the faults: it waits for the answers, lets timers fire by themselves, and then looks at every actor. */
export class Ending {
  readonly #run: RunContext;
  readonly #copies: readonly Copy[];
  readonly #lastWishes: readonly Wish[];
  #phase: 'answers' | 'timers' | 'looking' | 'over' = 'answers';
  #isOverdue = false;
  #judged = -1;

  constructor(run: RunContext, copies: readonly Copy[], lastWishes: readonly Wish[]) {
    const { world } = run;
    this.#run = run;
    this.#copies = copies;
    this.#lastWishes = lastWishes;
    setClocksRight(world, world.jumps.furthest);
    if (!copies.some(({ isHost, isAlive }) => isHost && isAlive)) world.restart(run.participants[0] as string);
  }

  /** Goes on as far as it can. True once it is over. */
  advance(): boolean {
    const { history, world } = this.#run;
    if (this.#judged === history.length) return this.#phase === 'over';
    this.#judged = history.length;
    const live = this.#copies.filter(({ isAlive }) => isAlive);
    if (live.some(({ waiting }) => waiting.size > 0)) return false;
    if (this.#phase === 'looking') this.#phase = 'over';
    if (this.#phase === 'over') return true;
    // A timer that was set by another clock may rightly be an hour away.
    const timers = this.#isOverdue || world.jumps.isUneven ? [] : timersToCome(history);
    if (timers.length === 0) {
      this.#phase = 'looking';
      for (const wish of this.#lastWishes) live.at(-1)?.request(wish);
    } else if (this.#phase === 'answers') {
      this.#phase = 'timers';
      world.after(Math.max(...timers.map(({ timer = 0 }) => timer)) + TIMER_PATIENCE + 1, () => {
        this.#isOverdue = true;
        this.#judged = -1;
      });
    }
    return false;
  }
}

import { type Clock, check, InvalidInputError, LIMITS, quote, stamp } from '@xstate-elect/communicate';
import type { Scheduler } from '@xstate-elect/xstate-adapter';
import type { AnyActorRef, AnyEventObject } from 'xstate';
import type { StoredTimer } from './record';
import { actorAt, type Paths } from './tree';

interface Timer extends Omit<StoredTimer, 'source' | 'target'> {
  readonly source: AnyActorRef;
  readonly target: AnyActorRef;
  handle?: unknown;
}

/** The delayed events of one machine and all its children, in a form that can be stored. */
export class Timers implements Scheduler {
  readonly #root: AnyActorRef;
  readonly #clock: Clock;
  readonly #pending = new Set<Timer>();

  constructor(root: AnyActorRef, clock: Clock) {
    this.#root = root;
    this.#clock = clock;
  }

  schedule(source: AnyActorRef, target: AnyActorRef, event: AnyEventObject, delay: number, id?: string): void {
    // JSON has no Infinity, and such a timer never fires.
    const due = Math.min(Number.MAX_SAFE_INTEGER, stamp(this.#clock).wall + Math.max(0, delay || 0));
    this.#add({ due, id: id === undefined ? id : String(id), source, target, event });
  }

  cancel(source: AnyActorRef, id: string): void {
    for (const timer of this.#pending) if (timer.source === source && timer.id === String(id)) this.#remove(timer);
  }

  cancelAll(source?: AnyActorRef): void {
    for (const timer of this.#pending) if (timer.source === (source ?? timer.source)) this.#remove(timer);
  }

  /** The soonest first. */
  save(paths: Paths): StoredTimer[] {
    const stored: StoredTimer[] = [];
    for (const timer of this.#pending) {
      const [source, target] = [paths.get(timer.source), paths.get(timer.target)];
      // An actor that a callback has made for itself is made again by that callback.
      if (!source || timer.target.getSnapshot().status !== 'active') continue;
      if (!target)
        throw new InvalidInputError(
          `a delayed event for ${quote(timer.target.id)}, which is no part of the machine, cannot be stored`,
        );
      check(typeof timer.event?.type === 'string', 'a delayed event must be an object with a type');
      stored.push({ due: timer.due, id: timer.id, source, target, event: timer.event });
    }
    return stored.sort((a, b) => a.due - b.due);
  }

  restore(stored: readonly StoredTimer[]): void {
    for (const timer of stored) {
      const [source, target] = [actorAt(this.#root, timer.source), actorAt(this.#root, timer.target)];
      // A migration may have removed the child.
      if (source && target) this.#add({ ...timer, source, target });
    }
  }

  /** Fires those whose time has passed, so that they come before any event that was sent later. */
  fireOverdue(): void {
    const { wall } = stamp(this.#clock);
    for (const timer of [...this.#pending]) if (timer.due <= wall && this.#pending.has(timer)) this.#fire(timer);
  }

  #add(timer: Timer): void {
    const left = Math.max(0, timer.due - stamp(this.#clock).wall);
    const ring = (): void => (left > LIMITS.timeout ? this.#add(timer) : this.#fire(timer));
    timer.handle = this.#clock.setTimeout(ring, Math.min(left, LIMITS.timeout));
    this.#pending.add(timer);
  }

  #fire(timer: Timer): void {
    this.#remove(timer);
    if (timer.target.getSnapshot().status === 'active') timer.target.send(timer.event);
  }

  #remove(timer: Timer): void {
    this.#clock.clearTimeout(timer.handle);
    this.#pending.delete(timer);
  }
}

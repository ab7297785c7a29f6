import { type Clock, ElectError, InvalidInputError } from '@xstate-elect/communicate';
import {
  aroundEvents,
  logicOf,
  replaceActorIds,
  replaceScheduler,
  runningActorsOf,
  stopActor,
} from '@xstate-elect/xstate-adapter';
import {
  type ActorOptions,
  type AnyActorLogic,
  type AnyActorRef,
  type AnyEventObject,
  createActor,
  isMachineSnapshot,
} from 'xstate';
import { exactJson } from '../json';
import { ACTOR_LIMITS } from '../limits';
import type { Definition } from '../options';
import type { Step } from './record';
import { Timers } from './timers';
import { checkRestored, dealWithStrays, findRefs, pathsIn, persist } from './tree';
import { markHosted, type StoreWaiter } from './when-stored';

/** One step: all that one event does to a machine and its children. */
export type Outcome = { readonly step: Step; readonly emitted: readonly string[] } | { readonly error: unknown };

export interface RunOwner {
  readonly clock: Clock;
  readonly inspect: ActorOptions<AnyActorLogic>['inspect'];
  /** Something inside the machine wants to take a step, such as a timer or a promise. `take` takes it. */
  stepAlone(take: () => Outcome): void;
  whenStored(callback: (token: number) => void): void;
  /** One that no actor of this machine has ever had. */
  newId(): string;
}

/** A user's machine while XState runs it here, from a stored step or its start until it is stopped or a step fails. */
export class Run {
  readonly #root: AnyActorRef & { start(): unknown };
  readonly #owner: RunOwner;
  readonly #version: number;
  readonly #timers: Timers;
  readonly #running: ReadonlySet<AnyActorRef>;
  readonly #from: Step;
  readonly #waiters = new Set<StoreWaiter>();
  #emitted: AnyEventObject[] = [];
  #phase: 'resting' | 'stepping' | 'stopped' = 'resting';

  /** Throws if the step cannot be restored. A machine with no snapshot begins with `input`. */
  constructor({ machine, version, migrate }: Definition, from: Step, id: string, input: unknown, owner: RunOwner) {
    const { clock, inspect } = owner;
    let snapshot = from.snapshot === null ? undefined : JSON.parse(from.snapshot);
    if (snapshot && from.version < version && migrate) {
      snapshot = migrate(snapshot, from.version);
      if (typeof snapshot?.status !== 'string') throw new InvalidInputError('migrate must return a persisted snapshot');
    }
    const restoreRefs = findRefs(snapshot);
    const root = createActor(machine, { id, snapshot, input, inspect, clock });
    if (snapshot) checkRestored(root, snapshot);
    restoreRefs(root);
    this.#root = root;
    this.#owner = owner;
    this.#version = version;
    this.#from = from;
    this.#timers = new Timers(root, clock);
    const around = (deliver: () => void): void => {
      if (this.#phase === 'stepping') deliver();
      else if (this.#phase === 'resting') owner.stepAlone(() => this.#step(deliver));
    };
    this.#running = runningActorsOf(root, (actor) => aroundEvents(actor, around));
    replaceScheduler(root, this.#timers);
    replaceActorIds(root, owner.newId);
    markHosted(root, (waiter) => this.#wait(waiter));
    root.on('*', (event) => this.#emitted.push(event));
    // A step reads its error from the snapshot.
    root.subscribe({ error: () => undefined });
  }

  get isDone(): boolean {
    return this.#root.getSnapshot().status === 'done';
  }

  start(): Outcome {
    return this.#step(() => {
      this.#timers.restore(JSON.parse(this.#from.timers));
      this.#root.start();
    });
  }

  fireOverdueTimers(): void {
    this.#timers.fireOverdue();
  }

  send(event: AnyEventObject): Outcome {
    return this.#step(() => this.#root.send(event));
  }

  stop(): void {
    this.#phase = 'stopped';
    // Each by itself, since XState leaves the children of a machine that has thrown running.
    for (const actor of [...this.#running]) stopActor(actor);
    this.#timers.cancelAll();
    for (const waiter of [...this.#waiters]) this.#reject(waiter);
  }

  #step(act: () => void): Outcome {
    this.#phase = 'stepping';
    try {
      act();
      return this.#capture();
    } catch (error) {
      return { error };
    } finally {
      if (this.#phase === 'stepping') this.#phase = 'resting';
    }
  }

  #capture(): Outcome {
    const { status, error } = this.#root.getSnapshot();
    if (status === 'error') return { error };
    if (status === 'stopped') throw new ElectError('the machine has stopped itself');
    const { snapshotLength, eventLength } = ACTOR_LIMITS;
    const paths = pathsIn(this.#root);
    dealWithStrays(this.#running, paths);
    const snapshot = exactJson('the snapshot', persist(this.#root, paths), snapshotLength);
    const saved = this.#timers.save(paths);
    const timers = exactJson('the list of timers', saved, snapshotLength);
    if (saved.length > 0 && snapshot.length + timers.length > snapshotLength) {
      throw new InvalidInputError(
        `the snapshot and its timers are longer than the limit of ${snapshotLength} characters`,
      );
    }
    const events = this.#emitted.splice(0);
    const emitted = events.length > 0 ? [exactJson('what it emits', events, eventLength)] : [];
    const wake = this.#isWorking ? 0 : (saved[0]?.due ?? null);
    return { step: { version: this.#version, snapshot, timers, wake }, emitted };
  }

  /** Whether a promise, a callback or an observable is under way. */
  get #isWorking(): boolean {
    for (const actor of this.#running) if (!isMachineSnapshot(actor.getSnapshot()) && logicOf(actor).start) return true;
    return false;
  }

  #wait(waiter: StoreWaiter): void {
    if (this.#phase === 'stopped') {
      this.#reject(waiter);
      return;
    }
    this.#waiters.add(waiter);
    this.#owner.whenStored((token) => this.#waiters.delete(waiter) && waiter.resolve({ token }));
  }

  #reject(waiter: StoreWaiter): void {
    this.#waiters.delete(waiter);
    waiter.reject(new ElectError('the machine has stopped running here before its step was stored'));
  }
}

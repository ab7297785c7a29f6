import { check } from '@xstate-elect/communicate';
import type { AnyActorRef } from 'xstate';

/** Marks the system of a hosted machine, for every copy of this package. */
const HOSTED = Symbol.for('xstate-elect.hosted.1');

export interface StoreWaiter {
  resolve(stored: { token: number }): void;
  reject(error: unknown): void;
}

type Marked = { [HOSTED]?: (waiter: StoreWaiter) => void };

export function markHosted(root: AnyActorRef, wait: (waiter: StoreWaiter) => void): void {
  (root.system as Marked)[HOSTED] = wait;
}

/** `whenStored` with callbacks, which the simulator can run. Returns whether the actor's machine is hosted. */
export function onceStored(self: AnyActorRef, waiter: StoreWaiter): boolean {
  const wait = (self.system as Marked)[HOSTED];
  wait?.(waiter);
  return wait !== undefined;
}

/**
 * Resolves with the host's fencing token once the present step of the actor's machine is stored. It rejects if the
 * machine stops running here first. In a machine that runs by itself, as in a unit test, the token is 0.
 */
export function whenStored(self: AnyActorRef): Promise<{ token: number }> {
  return new Promise((resolve, reject) => {
    check(typeof self?.system === 'object', 'whenStored takes an actor, such as `self`');
    // The actions that make a machine's first snapshot run before its host can mark it.
    const lookAgain = (): unknown => onceStored(self, { resolve, reject }) || resolve({ token: 0 });
    if (!onceStored(self, { resolve, reject })) void Promise.resolve().then(lookAgain);
  });
}

import { nanoid } from 'nanoid';

/** Timers and time. XState's `SimulatedClock` fits. */
export interface Clock {
  setTimeout(callback: () => void, delay: number): unknown;
  clearTimeout(handle: unknown): void;
  /** Milliseconds on a clock that never goes back. */
  now(): number;
  /** Milliseconds on a clock that keeps going while the machine sleeps. It may jump. Defaults to `now`. */
  wall?(): number;
  /** @internal Stands in for a microtask, which the simulator cannot run. */
  soon?(task: () => void): void;
}

/** One moment, read on both clocks. */
export interface Stamp {
  readonly mono: number;
  readonly wall: number;
}

export const stamp = (clock: Clock): Stamp => {
  const mono = clock.now();
  return { mono, wall: clock.wall ? clock.wall() : mono };
};

/** The larger of the two readings, since a sleeping machine stops its monotonic clock. */
export const elapsed = (from: Stamp, to: Stamp): number => Math.max(to.mono - from.mono, to.wall - from.wall);

// The only ambient time and randomness in the protocol packages: the defaults of a processor's options.
export const systemClock: Clock = {
  setTimeout: (callback, delay) => setTimeout(callback, delay),
  clearTimeout: (handle) => clearTimeout(handle as number),
  now: () => performance.now(),
  wall: () => Date.now(),
};

/** Lets a process end while this timer is pending, where the clock's timers can. Returns the handle. */
export function inBackground(handle: unknown): unknown {
  (handle as { unref?(): void } | null | undefined)?.unref?.();
  return handle;
}

export const systemRandom = (): number => Math.random();

/** Never drawn from `random`: two processors given one seed would share tickets, and both could win. */
export const systemId = (): string => nanoid(16);

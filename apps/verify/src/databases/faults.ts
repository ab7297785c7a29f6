import type { Random, Run } from '@xstate-elect/simulator';
import { faultInjectors } from '@xstate-elect/simulator/adversaries/faults';
import { pick, spread } from '@xstate-elect/simulator/random';
import type { Fate, SimulatedDatabase } from './server';

const HOUR = 3_600_000;
const NEVER = Number.POSITIVE_INFINITY;
/** The guarantees assume that a restore takes at least this long, and that no clock is more than 1% fast or slow. */
export const SHORTEST_RESTORE = 500;
const MOST_DRIFT = 0.01;

/** What one schedule has to draw from. */
export interface Setting {
  readonly run: Run;
  readonly database: SimulatedDatabase;
  readonly random: Random;
  /** The usual time of a statement, one way. */
  readonly latency: number;
  /** The longest that a fault lasts. */
  readonly longest: number;
  see(state: HardState): void;
}

export const HARD_STATES = [
  'clock set back',
  'clock set forward',
  'error after a write',
  'flush',
  'forgotten row',
  'loss noticed',
  'outage',
  'restore',
  'statement that hangs',
  'write outside its time',
  'write that lost a race',
] as const;

export type HardState = (typeof HARD_STATES)[number];

/** Delays, errors and hangs of statements until the calm, and notices that are late or lost throughout. */
export function disturbStatements({ run, database, random, latency, longest, see }: Setting): void {
  const rate = (): number => pick(random, [0, 0, 0.02, 0.15]);
  const [slow, failing, hanging] = [rate(), rate(), rate() / 4];
  const delay = (): number => (random() < slow ? spread(random, latency, 2 * longest) : latency * 2 * random());
  database.fateOf = ({ write }): Fate => {
    if (run.isCalm) return { there: Math.min(1, latency), back: Math.min(1, latency) };
    const fate = { there: delay(), back: delay() };
    if (random() < hanging) {
      see('statement that hangs');
      return { ...fate, [pick(random, ['there', 'back'])]: pick(random, [NEVER, spread(random, 2000, 5000)]) };
    }
    const fails = random() < failing ? pick(random, ['before', 'after'] as const) : undefined;
    if (write && fails === 'after') see('error after a write');
    return { ...fate, fails };
  };
  const lost = pick(random, [0, 0, 0.3, 1]);
  database.noticeDelay = () => (random() < lost ? NEVER : delay());
}

export function driftClocks({ run, random }: Setting): void {
  for (const id of run.participants) run.world.drift(id, 1 + MOST_DRIFT * pick(random, [-1, 1, 2 * random() - 1]));
}

/** Each begins a fault now. A database that loses writes never sets its clock back: tokens could then fall. */
export function faultsOf(setting: Setting, losesWrites: boolean): ((id: string) => void)[] {
  const { run, database, random, latency, longest, see } = setting;
  const { world } = run;
  const { reboot } = faultInjectors(run, random, latency, longest);
  const length = (): number => spread(random, longest / 50, longest);

  function suspend(id: string): void {
    if (run.cast.readsClock && random() < 0.3) world.sleep(id);
    else world.pause(id);
    world.after(length(), () => world.resume(id));
  }

  function jump(): void {
    const isBack = !losesWrites && random() < 0.5;
    database.epoch += spread(random, latency, HOUR) * (isBack ? -1 : 1);
    see(isBack ? 'clock set back' : 'clock set forward');
  }

  function stop(): void {
    database.stopFor(length());
    see('outage');
  }

  function flush(): void {
    database.flush();
    see('flush');
  }

  function restoreLater(): void {
    const copy = database.copy();
    world.after(length(), () => {
      if (run.isCalm) return;
      database.restore(copy, SHORTEST_RESTORE);
      see('restore');
    });
  }

  const crash = (id: string): void => reboot(id, false, random() < 0.7);
  const resign = (id: string): void => run.resign(id);
  return [crash, suspend, resign, jump, stop, ...(losesWrites ? [flush, restoreLater, restoreLater] : [])];
}

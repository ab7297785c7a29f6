import { pick, type Random, spread } from '../random';
import type { Run } from './adversary';

const HOUR = 3_600_000;

/** Begins a fault at one processor now, and schedules its end. */
export type InjectFault = (id: string) => void;

/** Whether the guarantees let this one lose its state now: the replicas that keep theirs must be enough to copy. */
export const mayForget = ({ world, lists }: Run, id: string): boolean =>
  lists?.mayLose(id) ??
  (!world.replicas.includes(id) ||
    world.replicas.filter((other) => other === id || !world.host(other).voting).length <= world.replicas.length / 2);

/** The faults of hosts and of the network, each within what the guarantees allow. */
export function faultInjectors(run: Run, random: Random, shortest: number, longest: number) {
  const { world, participants, cast, layout } = run;
  const everyone = (): string[] => [...new Set([...world.replicas, ...world.voters, ...participants])];
  // With its monotonic clock stopped and its wall clock set back, a host has no way to tell that time has passed.
  const sleepers = new Set(everyone().filter(() => cast.readsClock && random() < 0.5));
  const isDown = (id: string): boolean => world.host(id).state === 'down';
  const soon = (act: () => void): void => world.after(spread(random, shortest, longest), () => run.isCalm || act());

  function reboot(id: string, wipe: boolean, returns = true): void {
    if (isDown(id) || (layout.storage === 'memory' && !mayForget(run, id))) return;
    world.crash(id);
    if (returns) soon(() => isDown(id) && world.restart(id, { wipe: wipe && mayForget(run, id) }));
  }

  function breakDisk(id: string): void {
    const host = world.host(id);
    const restartOnceHalted = (): void => {
      if (host.isHalted) world.restart(id);
      else if (host.disk?.state === 'failing') soon(restartOnceHalted);
    };
    world.breakDisk(id);
    if (random() < 0.7) soon(restartOnceHalted);
  }

  function suspend(id: string): void {
    if (sleepers.has(id)) world.sleep(id);
    else world.pause(id);
    soon(() => world.resume(id));
  }

  function cut(group: readonly string[]): void {
    world.partition(group);
    soon(() => world.heal());
  }

  const common = {
    crash: (id) => reboot(id, false, false),
    restart: (id) => reboot(id, false),
    loseDisk: () => reboot(pick(random, world.voters), true),
    breakDisk: () => breakDisk(pick(random, world.voters)),
    powerCut: () => {
      for (const id of world.voters) reboot(id, false);
    },
    isolate: (id) => cut([id]),
    split: (id) => cut(everyone().filter((other) => other === id || random() < 0.4)),
    suspend,
  } satisfies Record<string, InjectFault>;
  const ofLeases = {
    resign: (id) => run.resign(id),
    jump: (id) => world.jump(id, spread(random, shortest, HOUR) * (sleepers.has(id) || random() < 0.5 ? 1 : -1)),
  } satisfies Record<string, InjectFault>;
  return { reboot, all: Object.values<InjectFault>(cast.lasts ? { ...common, ...ofLeases } : common) };
}

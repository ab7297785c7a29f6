import { pick, type Random, spread } from '../random';
import type { Adversary, Run, Tactics } from './adversary';
import { faultInjectors, type InjectFault } from './faults';
import { type FaultTiming, networkFaults } from './network-faults';
import { ProtectedLeader } from './protected-leader';

/** The guarantees assume that no clock runs more than 1% fast or slow. */
const MOST_DRIFT = 0.01;

function driftClocks({ world, participants }: Run, random: Random): void {
  // Slow holders and fast replicas leave the least margin.
  const isWorst = random() < 0.5;
  for (const id of new Set([...world.replicas, ...participants])) {
    const drift = isWorst ? (participants.includes(id) ? -1 : 1) : pick(random, [-1, 1, 2 * random() - 1]);
    world.drift(id, 1 + MOST_DRIFT * drift);
  }
}

/** Some call late: after a while, or just after a result, which tests whether that result was safe to give. */
function arrivals(run: Run, random: Random, { latency, duration }: FaultTiming): Tactics {
  const lateness = pick(random, [0, 0, 0.3, 0.6]);
  const stagger = latency * pick(random, [0, 1, 4]);
  const late = run.participants.filter((_, index) => index > 0 && random() < lateness);
  return {
    startAt: (index) =>
      late.includes(run.participants[index] as string) ? spread(random, 4 * latency, duration) : stagger * random(),
    observe({ type }) {
      const next = type === 'return' ? late.shift() : undefined;
      if (next) run.world.after(0, () => run.begin(next));
    },
  };
}

function play(run: Run, random: Random): Tactics {
  const { world, participants, cast } = run;
  const { lasts, lease } = cast;
  const protectAt = cast.readsClock && !run.lists && random() < 0.15 ? lease * (0.5 + 2 * random()) : 0;
  const protection = protectAt ? new ProtectedLeader(run, random, protectAt) : undefined;
  const latency = lasts ? spread(random, lease / 500, lease / 8) : spread(random, 0.2, 5);
  const leases = (): number => 1.5 + 3 * random() ** (cast.isBusy ? 3 : 1);
  const duration = protectAt ? protectAt + 3.5 * lease : lasts ? lease * leases() : 400 * latency;
  const timing = { latency, duration, participants };
  const { all, reboot } = faultInjectors(
    run,
    random,
    lasts ? lease / 50 : latency / 4,
    lasts ? 2 * lease : 30 * latency,
  );
  const chosen = all.filter(() => random() < 0.5);
  const inject: InjectFault = (id) => pick(random, chosen.length > 0 ? chosen : all)(id);
  const anyone = (): string => pick(random, random() < 0.5 ? world.voters : participants);
  const plan = (ms: number, act: () => void): void =>
    world.after(ms, () => run.isCalm || protection?.processor || act());

  for (let left = pick(random, lasts ? [0, 1, 2, 4, 8] : [0, 0, 1, 2, 4]); left > 0; left--) {
    plan(lasts ? duration * random() : spread(random, latency / 2, 40 * latency), () => inject(anyone()));
  }
  if (lasts) driftClocks(run, random);
  const leaderFaultChance = pick(random, [0, 0.5, 1, 1]);
  let recoveriesToBreak = pick(random, [0, 0, 1, 4]);
  const delaysOf = networkFaults(random, timing);
  const { startAt, observe } = arrivals(run, random, timing);

  return {
    calmAt: duration,
    watch: random() < 0.25 ? undefined : 1,
    startAt,
    route: protection ? (letter) => protection.route(letter, delaysOf(letter)) : delaysOf,
    // Restart a replica while it copies its peers' state, perhaps several times.
    asked(id, { body }) {
      if ((body as { op?: string }).op !== 'copy' || recoveriesToBreak-- <= 0) return;
      plan(spread(random, latency / 10, 4 * latency), () => reboot(id, random() < 0.5));
    },
    observe(event) {
      observe?.(event);
      protection?.observe(event);
      if (event.type !== 'acquired' || random() >= leaderFaultChance) return;
      const id = run.processorOf(event.caller);
      plan(spread(random, lease / 200, 1.5 * lease), () =>
        random() < 0.3 ? run.resign(id) : inject(random() < 0.7 ? id : anyone()),
      );
    },
  };
}

/** Loss, duplicates, partitions, crashes and, where calls last, bad clocks, all at rates drawn from the seed. */
export const random: Adversary = {
  arrange(draw, { participants, replicas, lasts, lease }) {
    const embedded = pick(draw, [0, 0.5, 1]);
    return {
      founded: draw() < 0.97,
      storage: draw() < 0.2 ? 'memory' : 'disk',
      sync: draw() < 0.5 ? 0 : spread(draw, 0.1, lasts ? lease / 50 : 10),
      participants: Array.from({ length: participants }, (_, index) =>
        draw() < embedded ? (replicas[index] ?? `p${index}`) : `p${index}`,
      ),
    };
  },
  play,
};

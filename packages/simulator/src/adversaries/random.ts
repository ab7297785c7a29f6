import { pick, type Random, spread } from '../random';
import type { Run } from '../run';
import type { Adversary, Tactics } from './adversary';
import { type Blow, blows } from './faults';
import { weather } from './weather';

/** The stated bound on each clock. */
const MOST_DRIFT = 0.01;

function driftClocks({ world, participants }: Run, random: Random): void {
  // Slow holders and fast replicas leave the least margin.
  const isWorst = random() < 0.5;
  for (const id of new Set([...world.replicas, ...participants])) {
    const drift = isWorst ? (participants.includes(id) ? -1 : 1) : pick(random, [-1, 1, 2 * random() - 1]);
    world.drift(id, 1 + MOST_DRIFT * drift);
  }
}

function play(run: Run, random: Random): Tactics {
  const { world, participants, cast } = run;
  const { lasts, lease } = cast;
  const pace = lasts ? spread(random, lease / 500, lease / 8) : spread(random, 0.2, 5);
  const span = lasts ? lease * (2 + 4 * random()) : 400 * pace;
  const all = Object.values(
    lasts ? blows(run, random, lease / 50, 2 * lease) : blows(run, random, pace / 4, 30 * pace),
  );
  const chosen = all.filter(() => random() < 0.5);
  const strike = (id: string): void => void (run.isCalm || pick<Blow>(random, chosen.length > 0 ? chosen : all)(id));
  const anyone = (): string => pick(random, random() < 0.5 ? world.replicas : participants);
  const count = pick(random, lasts ? [0, 1, 2, 4, 8] : [0, 0, 1, 2, 4]);
  for (let blow = 0; blow < count; blow++) {
    world.at(lasts ? span * random() : spread(random, pace / 2, 40 * pace), () => strike(anyone()));
  }
  if (lasts) driftClocks(run, random);
  const spite = pick(random, [0, 0.5, 1]);
  const lateness = pick(random, [0, 0, 0.3, 0.6]);
  const waiting = participants.filter((_, index) => index > 0 && random() < lateness);
  const stagger = pace * pick(random, [0, 1, 4]);

  return {
    calmAt: span,
    route: weather(random, { pace, span, participants }),
    startAt: (index) =>
      waiting.includes(participants[index] as string) ? spread(random, 4 * pace, span) : stagger * random(),
    observe(event) {
      // Whoever starts just after a result tests whether that result was safe to give.
      if (event.type === 'return' && waiting.length > 0) {
        const next = waiting.shift() as string;
        world.after(0, () => run.begin(next));
      }
      if (event.type !== 'acquired' || random() >= spite) return;
      const id = run.processorOf(event.caller);
      world.after(spread(random, lease / 200, 1.5 * lease), () =>
        random() < 0.3 && !run.isCalm ? run.resign(id) : strike(random() < 0.7 ? id : anyone()),
      );
    },
  };
}

/** Loss, duplicates, partitions, crashes and, where calls last, bad clocks, all at rates drawn from the seed. */
export const random: Adversary = {
  arrange(draw, { participants, replicas, lasts, lease }) {
    const embedded = pick(draw, [0, 0.5, 1]);
    return {
      founded: draw() < 0.95,
      storage: draw() < 0.2 ? 'memory' : 'disk',
      sync: draw() < 0.5 ? 0 : spread(draw, 0.1, lasts ? lease / 50 : 10),
      participants: Array.from({ length: participants }, (_, index) =>
        draw() < embedded ? (replicas[index] ?? `p${index}`) : `p${index}`,
      ),
    };
  },
  play,
};

import { CHECKPOINT } from '@xstate-elect/checkpoint';
import { type Question, RELAY } from '@xstate-elect/communicate';
import { pick, type Random, spread } from '../random';
import type { Letter } from '../world/entries';
import type { Delays } from '../world/network';
import type { Adversary, Run, Tactics } from './adversary';
import { faultInjectors, type InjectFault } from './faults';
import { networkFaults } from './network-faults';
import { random as randomAdversary } from './random';

/** Longer than a receipt is kept and, now and then, than an ask's id is. */
export const drawSkip = (random: Random): number => (random() < 0.8 ? 90_000 : 700_000);

export const isWrite = ({ space, body }: Question): boolean =>
  space === CHECKPOINT && (body as { op: string }).op === 'write';

/** No safety of stored state rests on a clock, so these go far beyond what a lease can bear. */
export function clockFaults({ world, cast }: Run, random: Random): InjectFault[] {
  return [
    (id) => world.drift(id, pick(random, [0.05, 0.3, 2])),
    (id) => {
      world.sleep(id);
      world.jump(id, -drawSkip(random));
      world.after(2 * cast.lease * random(), () => world.resume(id));
    },
  ];
}

/** A host's letters reach only a minority of the replicas for a while. The others get them very late, or never. */
class Muffling {
  readonly #run: Run;
  readonly #random: Random;
  readonly #muffled = new Map<string, { readonly reaches: readonly string[]; readonly until: number }>();

  constructor(run: Run, random: Random) {
    this.#run = run;
    this.#random = random;
  }

  begin(id: string): void {
    const { world, cast } = this.#run;
    const others = world.voters.filter((one) => one !== id);
    const most = Math.floor(world.voters.length / 2) - (world.voters.length - others.length);
    const reaches = Array.from({ length: Math.max(0, most) }, () => pick(this.#random, others));
    this.#muffled.set(id, { reaches, until: world.now + cast.lease * (1 + this.#random()) });
  }

  delaysOf({ from, to, sentAt, message }: Letter): Delays | undefined {
    const muffled = this.#muffled.get(from);
    if (!muffled || sentAt > muffled.until || muffled.reaches.includes(to)) return undefined;
    const isLate = message.type === 'request' && message.space === CHECKPOINT && this.#random() < 0.5;
    return isLate ? this.#run.cast.lease * (0.8 + 1.2 * this.#random()) : [];
  }
}

function play(run: Run, random: Random): Tactics {
  const { world, participants, cast } = run;
  const { lease } = cast;
  const latency = spread(random, lease / 300, lease / 30);
  const duration = lease * (0.7 + 2.5 * random() ** 3);
  const { all, reboot } = faultInjectors(run, random, lease / 30, 1.5 * lease);
  const faults = [...all, ...clockFaults(run, random)];
  const plan = (ms: number, act: () => void): void => world.after(ms, () => run.isCalm || act());
  const muffling = new Muffling(run, random);
  const usual: (letter: Letter) => Delays =
    random() < 0.3
      ? networkFaults(random, { latency, duration, participants })
      : () => spread(random, latency / 5, 2 * latency);
  const upsets = pick(random, [0, 0.15, 0.4]);
  const aim = pick(random, [0.15, 0.3, 0.5]);
  let skips = pick(random, [0, 1, 2]);
  let strikes = pick(random, [1, 1, 2, 3]);

  for (let left = pick(random, [0, 0, 1, 2]); left > 0; left--) {
    const id = pick(random, random() < 0.5 ? world.replicas : participants);
    plan(duration * random(), () => pick(random, faults)(id));
  }
  if (random() < 0.15) plan(duration * (0.2 + 0.5 * random()), () => world.skip(drawSkip(random)));

  function strike(id: string): void {
    const way = random();
    if (way < 0.5) muffling.begin(id);
    // With a slow clock it goes on leading while the next host does.
    if (way < 0.2) plan(0, () => world.drift(id, 0.1));
    else if (way > 0.35) {
      const fault = pick(random, [() => reboot(id, false), () => run.resign(id), () => pick(random, faults)(id)]);
      plan(3 * latency * random(), fault);
    }
  }

  function route(letter: Letter): Delays {
    const { message } = letter;
    const matters = message.type === 'request' && (message.space === CHECKPOINT || message.space === RELAY);
    const delays = muffling.delaysOf(letter) ?? usual(letter);
    if (!matters || random() >= upsets) return delays;
    const late = spread(random, 4 * latency, duration);
    return pick<Delays>(random, [[], late, [delays, late].flat()]);
  }

  return {
    calmAt: duration,
    startAt: (index) => (index === 0 ? 0 : 10 * latency * random()),
    route,
    // A marker is purged only once its receipts are old.
    observe(event) {
      if (event.type !== 'requested' || event.op !== 'delete' || skips-- <= 0) return;
      plan(spread(random, 5 * latency, lease / 2), () => world.skip(drawSkip(random)));
    },
    asked(id, question) {
      if (isWrite(question) && random() < aim && strikes-- > 0) strike(id);
    },
  };
}

/** Every fault that `random` has, but few and brief, and aimed at a host that has just begun a write. */
export const takeOvers: Adversary = { arrange: randomAdversary.arrange, play };

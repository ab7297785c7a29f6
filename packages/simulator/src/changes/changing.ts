import type { Adversary, Run, Tactics } from '../adversaries/adversary';
import { faultInjectors } from '../adversaries/faults';
import { pick, type Random, spread } from '../random';
import { ambush } from './ambush';
import { type ChangeStep, changeStepOf } from './change-step';
import type { ListWatch } from './list-watch';
import { NEWCOMERS, Operator } from './operator';
import { mend, whenSettled } from './settling';

const STEPS: readonly ChangeStep[] = ['promise', 'copy', 'accept', 'accept', 'seal', 'seal', 'merge', 'merge'];

/** No faults, and every letter takes a millisecond or so. */
export const gentle: Adversary = {
  arrange: (random) => ({ sync: pick(random, [0, 5]) }),
  play: ({ cast }, random) => ({
    calmAt: cast.lasts ? 2 * cast.lease : 300,
    watch: 1,
    route: () => spread(random, 0.2, 3),
  }),
};

type Plan = (ms: number, act: () => void) => void;

function changeByHand(
  { world, participants }: Run,
  operator: Operator,
  random: Random,
  plan: Plan,
  soon: () => number,
) {
  let left = pick(random, [1, 1, 1, 2, 2, 3]);
  const change = (): void => {
    if (left-- <= 0) return;
    const by = pick(random, [`operator${left}`, pick(random, world.voters), pick(random, participants)]);
    operator.changeByHand(by, () => plan(0, change));
    if (random() < 0.4) plan(soon() / 10, change);
  };
  plan(soon(), change);
}

function deploy({ world }: Run, operator: Operator, random: Random, plan: Plan, soon: () => number, isRough: boolean) {
  let left = pick(random, [1, 1, 2, 3]);
  const roll = (): void => {
    if (left-- <= 0) return;
    const count = pick(random, [1, 1, 1, 2, 3]);
    const way = pick(random, ['replace', 'replace', 'replace', 'replace', 'stop first', 'shrink', 'grow']);
    const stop = (): void => operator.stopCopies(count, isRough, () => plan(0, roll));
    const start = (): void => void operator.startCopies(count);
    if (way === 'replace' || way === 'grow') start();
    else stop();
    if (way !== 'shrink') plan(soon() / 2, way === 'stop first' ? start : way === 'grow' ? roll : stop);
  };
  world.after(soon(), roll);
}

function play(base: Adversary, run: Run, random: Random): Tactics {
  const { world, cast, seen, participants } = run;
  const lists = run.lists as ListWatch;
  const isRough = base !== gentle;
  // All exist from the start, so that none misses a jump of every clock.
  for (const id of NEWCOMERS) world.host(id);
  lists.isReckless = isRough && !world.joining && random() < 0.1;
  const tactics = base.play(run, random);
  // The calls of a one-off procedure are over long before its faults would be.
  const duration = (tactics.calmAt as number) / (cast.lasts ? 1 : 3);
  const operator = new Operator(run, lists, random);
  const plan: Plan = (ms, act) => world.after(ms, () => run.isCalm || act());
  const soon = (): number => (cast.lasts ? 0.6 * duration * random() : spread(random, duration / 150, duration / 4));
  if (world.joining) deploy(run, operator, random, plan, soon, isRough);
  else changeByHand(run, operator, random, plan, soon);
  // A change is no fault, so it must not cost a leader its lease.
  if (!isRough && cast.isBusy) run.record({ type: 'calm' });

  const { all, reboot } = faultInjectors(run, random, duration / 200, duration / 2);
  const kill = (id: string): unknown => world.host(id).isBehindName && lists.mayLose(id) && operator.kill(id);
  const wipe = (id: string): void => reboot(id, true);
  const faults = [...all, wipe, wipe, wipe, (id: string) => reboot(id, false), ...(world.joining ? [] : [kill])];
  if (isRough && world.joining && (!cast.lasts || cast.lease >= 5000) && random() < 0.3) {
    plan(soon(), () => kill(pick(random, world.voters)));
  }
  const aims = Array.from({ length: isRough ? pick(random, [0, 1, 1, 2, 3]) : 0 }, () =>
    world.joining && !world.roster && random() < 0.5 ? 'pledge' : pick(random, STEPS),
  );
  const slowStep = isRough && random() < 0.4 ? pick(random, STEPS) : undefined;
  const spring = (): void => {
    for (const id of participants.slice(0, -1)) run.begin(id);
    if (!world.joining && random() < 0.3) plan(duration / 20, () => operator.changeByHand('rival', () => undefined));
  };
  const trap = isRough && random() < 0.3 ? ambush(run, random, duration / 5, spring) : undefined;
  let isOver = false;

  return {
    ...tactics,
    calmAt: duration,
    // The last caller of a one-off procedure comes after every change, and must find what was decided before.
    startAt: (index) =>
      !cast.lasts && (trap || index === participants.length - 1) ? 2 * duration : (tactics.startAt?.(index) ?? 0),
    route(letter) {
      const step = changeStepOf(letter);
      if (step && aims.includes(step) && random() < 0.4) {
        aims.splice(aims.indexOf(step), 1);
        const id = pick(random, [letter.from, letter.to]);
        plan(spread(random, duration / 4000, duration / 50), () => pick(random, faults)(id));
      }
      if (step && step === slowStep && random() < 0.5) return spread(random, duration / 100, duration);
      return trap?.(letter) ?? tactics.route?.(letter) ?? 1;
    },
    settle(done) {
      mend(run, lists, operator, random);
      if (lists.hasQuorums) whenSettled(run, operator, done);
      else {
        seen.add('list without a quorum');
        for (const id of participants) run.begin(id);
        world.after(Math.min(2000, 3 * cast.lease), () => {
          isOver = true;
        });
      }
    },
    isOver: () => isOver,
  };
}

/** Plays as `base` does, and also changes the list, and aims faults at the steps of each change. */
export const changing = (base: Adversary): Adversary => ({
  arrange(random, cast) {
    const layout = base.arrange?.(random, cast);
    if (cast.voters === undefined) return { ...layout, founded: true };
    // Only a copy with a disk can be started again when it has stopped too soon.
    return { ...layout, storage: 'disk', founded: base === gentle || random() < 0.75 };
  },
  play: (run, random) => play(base, run, random),
});

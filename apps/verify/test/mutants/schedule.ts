import { startRun } from '@xstate-elect/simulator';
import { HELD, scripted } from '../../../../packages/test-support/scripted-world';

export { HELD, LOST } from '../../../../packages/test-support/scripted-world';

const NEVER = 1e9;

/** A seed picks what a schedule leaves open: unscripted coins, a job's grace and wind-down, what a crash keeps. */
const SEEDS = [1, 2, 3, 4];

/** The moves of a scripted world, and those that need a run's participants. */
function movesOf(run, seed, missed) {
  const s = scripted(run.world, seed);
  for (const id of run.participants) s.coins(id);
  function begin(id) {
    run.begin(id);
    s.wait(0);
  }
  return {
    ...s,
    simulation: run,
    begin,
    /** Starts participants whose letters, both ways, move only when they are told to. Returns what frees them. */
    direct(...ids) {
      const ends = ['from', 'to'].map((end) => s.route({ [end]: ids.join(' ') }, HELD));
      ids.forEach(begin);
      return () => ends.map((end) => end());
    },
    /** Each of them makes one call in turn, so many times. */
    calls(ids, replicas, times) {
      for (let time = 0; time < times; time++) for (const id of ids.split(' ')) s.call(id, replicas);
    },
    /** A rule that a history cannot show, such as a bound on time. */
    demand: (rule, holds) => holds || missed.push(rule),
  };
}

/**
 * A check: it yields the broken rules of each of its runs. `setting` is the simulator's options, with `layout`,
 * `calm: false` for a run that cannot recover, and `excuses` for rules that it breaks by design.
 */
export const schedule = ({ layout = {}, calm = true, excuses = [], seeds = SEEDS, ...setting }, play) =>
  function* () {
    const adversary = { arrange: () => layout, play: () => ({ startAt: () => NEVER, calmAt: NEVER }) };
    for (const seed of seeds) {
      const run = startRun({ ...setting, seed, adversary });
      const { route } = run.world.hooks;
      const missed = [];
      try {
        play(movesOf(run, seed, missed), run.world);
        // The script's rules end here, and in the calm every caller must finish.
        run.world.hooks.route = route;
        if (calm) run.calm();
        const { violations } = calm ? run.finish() : run.stop();
        yield [...new Set([...violations.map(({ rule }) => rule), ...missed])].filter(
          (rule) => !excuses.includes(rule),
        );
      } finally {
        run.stop();
      }
    }
  };

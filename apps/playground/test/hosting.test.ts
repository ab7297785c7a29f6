import { describe, expect, it } from 'vitest';
import { CASES } from '../src/model/cases';
import { chartOf } from '../src/model/chart';
import { Counters } from '../src/model/counters';
import { buildGuide } from '../src/model/guide';
import { headlineOf, hostOfShard, tallyOf } from '../src/model/text';
import { act, overlapsIn, runUntil, seeds, withRun } from './runs';

/** Replays a case as the page does, and returns each stop with its frame and the actor that it selects. */
function follow(name) {
  const { stops, interventions } = buildGuide(name);
  return withRun(CASES[name].settings, (simulation) =>
    stops.map(({ at, text, focus, machine }) => {
      while (simulation.step < at) simulation.advance(interventions.find((one) => one.at === simulation.step));
      const frame = simulation.frame();
      const { actors } = frame.processors.find(({ id }) => id === focus);
      expect(new Set(actors.map(({ path }) => path)).size).toBe(actors.length);
      const actor = actors.find(({ path }) => path === machine);
      expect(actor.active).toContain(chartOf(actor.machine).id);
      return { frame, text, actor, actors };
    }),
  );
}

const captionsOf = ({ frame }) => frame.processors.filter((one) => one.isParticipant).map(({ caption }) => caption);

describe('the guided cases', () => {
  it('show a singleton moving with its count, its state and its timer', () => {
    const stops = follow('moving-singleton');
    const [before, gap, takeOver, after, report] = stops;
    expect(stops.map(({ actor }) => actor.machine.id)).toEqual(['counter', 'route', 'shard', 'counter', 'counter']);
    expect(before.actors.map(({ machine }) => machine.id)).toEqual(expect.arrayContaining(['singleton', 'host']));
    expect(headlineOf(before.frame)).toBe('p0 hosts “visits”, whose count is 6');
    expect(headlineOf(gap.frame)).toBe('Nobody hosts “visits”, whose count is 6');
    expect(takeOver.actor.state).toBe('takingOver');
    expect(takeOver.frame.leases.map(({ token }) => token)).toEqual([1, 2]);
    expect(overlapsIn(takeOver.frame.leases)).toEqual([]);
    expect(captionsOf(after).sort()).toEqual(['asking', 'crashed', 'host']);
    expect(after.actor).toMatchObject({ state: 'collecting', context: { count: after.frame.counters[0].asked } });
    expect(after.actor.context.count).toBeGreaterThan(6);
    // The first event comes at 400 ms.
    expect(report.frame.now).toBeCloseTo(3400, -1);
    expect(report.actor.context.reported).toBeGreaterThan(after.actor.context.count);
  });

  it('show the fewest shards moving to a new host, with their counts', () => {
    const [before, giving, even, loaded] = follow('spreading-shards');
    const hostsAt = ({ frame }) => Array.from({ length: 8 }, (_, shard) => hostOfShard(frame, shard));
    expect(captionsOf(before).sort()).toEqual(['2 shards', '3 shards', '3 shards', 'not started']);
    expect(before.actor.state).toBe('sharing');
    expect(giving.actor.state).toBe('releasing');
    expect(captionsOf(even)).toEqual(Array(4).fill('2 shards'));
    expect(hostsAt(even).filter((host, shard) => host !== hostsAt(before)[shard])).toEqual(['p3', 'p3']);
    expect(even.frame.now - before.frame.now).toBeLessThan(500);
    const counterAt = ({ frame }) => frame.counters.find(({ id }) => loaded.actor.id === `counter ${id}`);
    expect(counterAt(before).count).toBeGreaterThan(0);
    expect(loaded.actor.context.count).toBe(counterAt(loaded).asked);
  });
});

describe.each(['singleton', 'entities'])('a run of %s', (procedure) => {
  it('breaks no rule under faults, and draws no two hosts of a shard at once', () => {
    for (const seed of seeds(2)) {
      withRun({ procedure, adversary: 'random', participants: 3, size: 3, seed }, (simulation) => {
        while (!simulation.isOver) simulation.advance();
        const frame = simulation.frame();
        expect([frame.violations, overlapsIn(frame.leases)], `seed ${seed}`).toEqual([[], []]);
        expect(tallyOf(frame).acknowledged).toBeGreaterThan(0);
      });
    }
  });

  it('takes its shard from a frozen host, which stops its counters when it wakes', () => {
    withRun({ procedure, participants: 3, size: 1 }, (simulation) => {
      const hostIn = (frame) => hostOfShard(frame, 0);
      const frozen = hostIn(runUntil(simulation, (frame) => tallyOf(frame).count > 0));
      const runsCounter = ({ processors }) =>
        processors.find(({ id }) => id === frozen).actors.some(({ context }) => context);
      act(simulation, 'pause', frozen);
      expect(runsCounter(runUntil(simulation, (frame) => hostIn(frame) && hostIn(frame) !== frozen))).toBe(true);
      act(simulation, 'resume', frozen);
      // It may take the shard back afterwards, as its fair share.
      runUntil(simulation, (frame) => !runsCounter(frame));
      const frame = runUntil(simulation, (frame) => tallyOf(frame).waiting === 0);
      expect(frame.violations).toBeUndefined();
      for (const { count, asked } of frame.counters) expect(count).toBe(asked);
    });
  });
});

describe('the account of asks', () => {
  it.each([
    [[1, 2], undefined],
    [[undefined, 1], undefined],
    [[undefined, 2], undefined],
    [[1, 1], 'c0 answered 1, after a count of 1 and 2 asks'],
    [[1, 3], 'c0 answered 3, after a count of 1 and 2 asks'],
  ])('judges the answers %j', (answers, problem) => {
    const counters = new Counters(['c0'], 1);
    for (const count of answers) counters.ask().noteAnswer(count);
    expect(counters.problem).toBe(problem);
  });
});

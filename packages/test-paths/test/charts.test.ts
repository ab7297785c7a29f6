import { transitionsOf } from '@xstate-elect/test-paths/transitions';
import { beforeAll, describe, expect, it } from 'vitest';
import { createActor, fromCallback, SimulatedClock } from 'xstate';
import { startProcessor } from '../../xstate-elect/src/index';
import * as machines from '../../xstate-elect/src/machines';
import { rules } from './chart-rules';
import { charts } from './charts';
import { hasThrown, pathsOf } from './model';

const nothing = () => {};

/** The path supplies coins and draws, and the processor's chart has only a stand-in for its link. */
const muted = { flip: nothing, draw: nothing, probe: nothing, drain: nothing };

/** Runs the path with the chart's real actions, on a processor whose messages go nowhere. Returns what it took. */
function replay(machine, input, path) {
  const transport = fromCallback(nothing);
  const processor = startProcessor({ id: 'me', replicas: ['a', 'b', 'c'], transport, clock: new SimulatedClock() });
  const provided = machine.provide({ actions: muted });
  const names = transitionsOf(provided);
  let taken = [];
  const actor = createActor(provided, {
    input,
    inspect(seen) {
      if (seen.type !== '@xstate.microstep') return;
      taken.push(...seen._transitions.map((transition) => names.get(transition)));
    },
  });
  actor.subscribe({ error: nothing });
  const modelled = transitionsOf(machine);
  const route = path.map(({ label }) => label).join(' ');
  try {
    actor.start();
    for (const scene of path) {
      if (scene.cause) actor.send(scene.cause);
      const { status, value, context, output, error } = actor.getSnapshot();
      if (hasThrown(scene)) {
        expect(status, route).toBe('error');
        expect(error, route).toBeInstanceOf(Object);
        expect(error, route).not.toBeInstanceOf(TypeError);
        continue;
      }
      const { snapshot } = scene;
      expect({ status, value, context, output, taken }, route).toEqual({
        status: snapshot.status,
        value: snapshot.value,
        context: snapshot.context,
        output: snapshot.output,
        taken: scene.taken.map((transition) => modelled.get(transition)),
      });
      taken = [];
    }
  } finally {
    actor.stop();
    processor.stop();
  }
}

/** The routes, each up to its first step that breaks the rule. */
function breaches(models, { holds }) {
  return models.flatMap(({ input, paths }) =>
    paths.flatMap((path) => {
      const events = path.slice(1).map(({ cause }) => cause);
      const at = events.findIndex((cause, index) => {
        const [before, after] = [path[index].snapshot, path[index + 1].snapshot];
        return !holds({ input, events: events.slice(0, index + 1), cause, before, after });
      });
      return at < 0
        ? []
        : [
            events
              .slice(0, at + 1)
              .map(({ type }) => type)
              .join(' '),
          ];
    }),
  );
}

it('has a model and a rule for every published statechart', () => {
  expect(Object.keys(rules).sort()).toEqual(Object.keys(machines).sort());
  expect(Object.keys(charts).sort()).toEqual(Object.keys(machines).sort());
});

describe.each(Object.entries(machines))('%s', (name, real) => {
  const chart = charts[name];
  let models;
  beforeAll(() => {
    models = chart.inputs.map((input) => pathsOf(real, chart, input));
  });

  it('has a path through every transition', () => {
    const missed = models[0].uncovered.filter((one) => models.every(({ uncovered }) => uncovered.includes(one)));
    expect(missed, 'list the event that takes it in charts.ts, or remove the transition').toEqual([]);
  });

  const rule = rules[name];

  it(rule.rule, () => expect(breaches(models, rule)).toEqual([]));

  it(`breaks that rule if ${rule.breaks} is negated`, () => {
    const guard = real.implementations.guards[rule.breaks];
    const broken = real.provide({ guards: { [rule.breaks]: (...args) => !guard(...args) } });
    expect(chart.inputs.some((input) => breaches([pathsOf(broken, chart, input)], rule).length > 0)).toBe(true);
  });

  // The paths are found without running any action, so this shows that what holds on them holds for a real actor.
  it('follows the same paths when it runs with its real actions', () => {
    for (const { machine, input, paths } of models) for (const path of paths) replay(machine, input, path);
  });
});

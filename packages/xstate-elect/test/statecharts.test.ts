import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createMachine } from 'xstate';
import { toMermaid } from '../build/statecharts/describe';
import { generated, machines, root } from '../build/statecharts/generate';
import { toJson } from '../build/statecharts/json.mjs';

const read = (path) => readFileSync(new URL(path, root), 'utf8');

test.each([...generated()])('%s is what `npm run statecharts` makes of the machines', (path, text) => {
  expect(read(path)).toBe(text);
});

test.each(machines)('the JSON of $id is a machine config with the same states and transitions', (machine) => {
  expect(toMermaid(createMachine(JSON.parse(toJson(machine))))).toBe(toMermaid(machine));
});

test('a diagram shows nesting, guards and eventless transitions', () => {
  const machine = createMachine({
    initial: 'outer',
    states: {
      outer: {
        initial: 'inner',
        states: { inner: {} },
        always: { guard: 'isLate', target: 'end' },
        on: { quit: 'end' },
      },
      end: { type: 'final' },
    },
  });
  expect(toMermaid(machine).split(/\n */)).toEqual([
    'stateDiagram-v2',
    '[*] --> outer',
    'state outer {',
    '[*] --> outer_inner',
    'state "inner" as outer_inner',
    '}',
    'end --> [*]',
    'outer --> end: quit<br>[isLate]',
  ]);
});

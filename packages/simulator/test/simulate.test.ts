import { electionMachine, gateMachine, leaderElectMachine } from '@xstate-elect/election';
import { leadershipMachine } from '@xstate-elect/leadership';
import { describe, expect, test } from 'vitest';
import { createMachine, setup } from 'xstate';
import { adversaries, procedureNames, runOnce, simulate, soakOptions, startRun } from '../src';

/** It takes itself for the outright winner if it was first at any replica. */
const hasty = electionMachine.provide({
  actors: {
    leaderElect: leaderElectMachine.provide({
      actors: {
        gate: gateMachine.provide({
          guards: { isOnlyFirst: ({ context }) => context.gate.firsts.includes(context.scope.ticket) },
        }),
      },
    }),
  },
});

const logOf = (options) => {
  const run = startRun({ ...options, record: true });
  run.finish();
  return JSON.stringify(run.world.log, (key, value) => (key === 'task' ? undefined : value));
};

test.each(procedureNames.flatMap((name) => Object.keys(adversaries).map((adversary) => [name, adversary])))(
  '%s breaks no rule under %s',
  (procedure, adversary) => {
    const { failure, calls } = simulate({ procedure, adversary, participants: 5, replicas: 4, runs: 4 });
    expect(failure?.transcript).toBeUndefined();
    expect(calls.max).toBeGreaterThan(1);
  },
);

describe('a seed', () => {
  test.each([1, 2, 3, 4])('replays to the letter, whatever other worlds do (%i)', (seed) => {
    const options = { ...soakOptions('leadership', seed), replicas: 3 };
    const first = logOf(options);
    const other = startRun({ ...options, seed: 99 });
    for (let step = 0; step < 50; step++) other.step();
    expect(logOf(options)).toBe(first);
    other.stop();
    expect(() => runOnce({ ...options, invariant: () => JSON.parse('') })).toThrow(SyntaxError);
    expect(logOf(options)).toBe(first);
    expect(logOf({ ...options, seed: seed + 10 })).not.toBe(first);
  });

  test('leaves no processor behind, even if its adversary throws', () => {
    const play = () => ({ route: () => JSON.parse('') });
    expect(() => simulate({ adversary: { play } })).toThrow(SyntaxError);
    const run = startRun({ adversary: 'fifo' });
    run.step();
    expect(run.actorOf('p0').getSnapshot().context.processor).toBe('p0');
    run.stop();
  });
});

test('a failure comes with its seed and a short transcript, and the seed gives it again', () => {
  const options = { logic: hasty, participants: 4, replicas: 3 };
  const { violations, failure } = simulate({ ...options, runs: 30 });
  const lines = failure.transcript.split('\n');
  expect(violations).toBeGreaterThan(0);
  expect(lines[0]).toMatch(new RegExp(`^seed ${failure.seed}: \\w+ and \\w+ both won$`));
  expect(lines.filter((line) => line.endsWith('WINS'))).toHaveLength(2);
  // Two claims, each to two replicas and back.
  expect(lines.filter((line) => line.includes('→')).length).toBeLessThanOrEqual(8);
  expect(lines.at(-1)).toContain('VIOLATION of one-winner');
  expect(simulate({ ...options, runs: 1, seed: failure.seed }).failure).toEqual(failure);
});

test('a caller that never finishes is a violation', () => {
  const { failure } = simulate({ logic: createMachine({}), adversary: 'fifo', participants: 1, runs: 1 });
  expect(failure.violations.map(({ rule }) => rule)).toEqual(['callers-finish']);
});

test.each([
  [['r0'], ['halted replica']],
  [
    ['r0', 'r1'],
    ['halted replica', 'restart after a halt'],
  ],
])('callers finish when %j halt: the calm restarts them only if a quorum needs it', (ids, seen) => {
  const play = ({ world }) => {
    for (const id of ids) world.breakDisk(id);
    return {};
  };
  const arrange = () => ({ participants: ['r0'] });
  const result = runOnce({ participants: 1, adversary: { arrange, play } });
  expect(result).toMatchObject({ violations: [], seen });
  expect(result.history.filter(({ type }) => type === 'return')).toHaveLength(1);
});

test('a clock past the stated bound lets leases overlap, and the checker sees it', () => {
  const outcome = (rate) => {
    const play = ({ world }) => {
      world.drift('p0', rate);
      world.after(10, () => world.pause('p0'));
      return { startAt: (index) => 5 * index };
    };
    const { violations } = runOnce({ procedure: 'leadership', participants: 2, lease: 4000, adversary: { play } });
    return violations.map(({ rule }) => rule);
  };
  expect(outcome(0.99)).toEqual([]);
  expect(outcome(0.9)).toEqual(['one-holder']);
});

describe("a user's machine", () => {
  const worker = (onLost) =>
    setup({ actors: { leadership: leadershipMachine } }).createMachine({
      context: ({ input }) => input,
      invoke: { src: 'leadership', input: ({ context }) => ({ processor: context.processor, key: 'k', lease: 1000 }) },
      initial: 'idle',
      states: { idle: { on: { 'leadership.acquired': 'working' } }, working: { on: { 'leadership.lost': onLost } } },
    });
  const invariant = (snapshots) => snapshots.filter((snapshot) => snapshot.matches('working')).length <= 1;

  test('passes if it stops when it loses the lead', () => {
    expect(simulate({ machine: worker('idle'), invariant, runs: 40 }).failure).toBeUndefined();
  });

  test('is caught if it does not', () => {
    const { failure } = simulate({ machine: worker({}), invariant, runs: 40 });
    expect(failure.transcript).toMatch(/VIOLATION of invariant: .*"working".*"working"/);
  });

  test('keeps virtual time, and its errors are violations', () => {
    const entry = () => JSON.parse('');
    const machine = createMachine({ initial: 'a', states: { a: { after: { 700: 'b' } }, b: { entry } } });
    const { violations } = runOnce({ machine, adversary: 'fifo', participants: 1 });
    expect(violations).toMatchObject([{ rule: 'no-errors', at: 700 }]);
  });
});

test.each([
  [{ procedure: 'toString' }, 'the procedure must be one of election, '],
  [{ adversary: 'kind' }, 'the adversary must be one of fifo, random, strong, bubble, not "kind"'],
  [{ participants: 0 }, 'participants must be a whole number from 1 to'],
  [{ replicas: 2.5 }, 'replicas must be a whole number from 1 to 1024'],
  [{ runs: -1 }, 'runs must be a whole number'],
  [{ seed: 0.5 }, 'the seed must be a whole number'],
  [{ protocol: 'slow' }, 'the protocol must be "fast" or "paper"'],
  [{ machine: {} }, 'the machine must be actor logic'],
  [{ machine: createMachine({}), events: ['go'] }, 'the events must be a list of objects'],
  [{ machine: createMachine({}), input: 1 }, 'the input must be an object'],
  [{ invariant: true }, 'the invariant must be a function'],
])('%j is refused', (options, message) => expect(() => simulate(options)).toThrow(message));

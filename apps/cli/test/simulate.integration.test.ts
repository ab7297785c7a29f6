import { expect, test } from 'vitest';
import { cli } from '../../../packages/test-support/cli';

const simulate = (line: string) => cli(['simulate', ...line.split(' ')]);

test('--json gives the runs, the violations and three figures', async () => {
  const { code, stdout, stderr } = await simulate('--participants 1 --adversary fifo --protocol paper --runs 3 --json');
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(JSON.parse(stdout)).toEqual({
    runs: 3,
    violations: 0,
    calls: { mean: 10, max: 10 },
    // Ten calls to three replicas and back, and the tombstone.
    messages: { mean: 63, max: 63 },
    survivors: { mean: 1, max: 1 },
  });
});

test('one seed gives one table', async () => {
  const line = '--procedure leadership --size 2 --lease 300ms --participants 3 --runs 10 --seed 7';
  const [first, second] = [await simulate(line), await simulate(line)];
  expect(first.stdout).toMatch(/^runs: 10, violations: 0\n\n +mean +max\ncalls by the slowest +\d/);
  expect(second.stdout).toBe(first.stdout);
});

test.each(['--procedure raft', '--runs 0', '--replicas many', '--lease 1ms'])(
  '%s gets one line and exit 2',
  async (line) => {
    const { code, stdout, stderr } = await simulate(line);
    expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
    expect(stderr.trim().split('\n')).toEqual([expect.stringContaining(line.slice(2, line.indexOf(' ')))]);
  },
);

import { describe, expect, it } from 'vitest';
import { cli, start, until } from '../../../packages/test-support/cli';
import { isRunning, jsonLines } from './support';

const ids = ['a', 'b', 'c', 'd', 'e'];

describe('demo', () => {
  it('elects, names, loses two of five processes with the leader, and goes on', async () => {
    const { code, stdout, stderr } = await cli(['demo', '--json']);
    expect([code, stderr]).toEqual([0, '']);
    const [started, first, named, leading, killed, tookOver, second] = jsonLines(stdout);
    const pids = started.processes.map(({ pid }) => pid);
    const survivors = ids.filter((id) => !killed.ids.includes(id));
    expect(new Set(pids).size).toBe(5);
    expect([first.winners.length, first.losers.length]).toEqual([1, 4]);
    expect(Object.values(named.names).sort()).toEqual([0, 1, 2, 3, 4]);
    expect(killed.ids).toEqual([leading.id, expect.any(String)]);
    expect(survivors).toContain(tookOver.id);
    expect(tookOver.token).toBeGreaterThan(leading.token);
    expect(second.key).not.toBe(first.key);
    expect([second.winners.length, [...second.winners, ...second.losers].sort()]).toEqual([1, survivors]);
    expect(pids.filter(isRunning)).toEqual([]);
  });

  it.each([
    ['SIGINT', 130],
    ['SIGKILL', null],
  ])('leaves no process behind on %s', async (signal, code) => {
    const demo = start(['demo', '--processors', '3', '--json']);
    await demo.says(/"started".*\n/);
    demo.child.kill(signal);
    expect(await demo.ended).toMatchObject({ code, stderr: '' });
    const pids = jsonLines(demo.stdout)[0].processes.map(({ pid }) => pid);
    expect(pids).toHaveLength(3);
    await until(() => !pids.some(isRunning));
  });
});

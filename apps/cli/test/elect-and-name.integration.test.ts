import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { expectRefusal, linesOf, startCluster } from './support';

const twenty = [...Array(20).keys()];

async function expectOneWinnerAndAllNames(cluster, key) {
  const patient = ['--timeout', '1m'];
  const elections = await Promise.all(twenty.map(() => cluster.cli(['elect', key, '--json', ...patient])));
  expect(elections.map(({ code }) => code).sort()).toEqual([0, ...Array(19).fill(1)]);
  const results = elections.map(({ stdout }) => JSON.parse(stdout));
  const { winner } = results.find(({ won }) => won);
  expect(results.filter((result) => result.winner !== null && result.winner !== winner)).toEqual([]);

  const names = await Promise.all(twenty.map(() => cluster.cli(['name', key, '--size', '20', ...patient])));
  expect(names.map(({ code, stderr }) => [code, stderr])).toEqual(twenty.map(() => [0, '']));
  expect(names.map(({ stdout }) => stdout).sort()).toEqual(twenty.map((name) => `${name}\n`).sort());
}

describe('twenty commands at once against three replicas', () => {
  it('give one winner and the names 0 to 19, also with a replica killed', { timeout: 180_000 }, async () => {
    const cluster = await startCluster();
    await expectOneWinnerAndAllNames(cluster, 'whole');
    expectRefusal(await cluster.cli(['name', 'whole', '--size', '20']), /"whole"/, 1);
    await cluster.replicas.a.kill();
    await expectOneWinnerAndAllNames(cluster, 'one down');
  });

  it('exit 3 and name the silent replicas with two killed', async () => {
    const cluster = await startCluster();
    await Promise.all([cluster.replicas.a.kill(), cluster.replicas.c.kill()]);
    const commands = [
      ['elect', 'key'],
      ['name', 'pool', '--size', '20'],
    ];
    const results = await Promise.all(twenty.map((n) => cluster.cli([...commands[n % 2], '--timeout', '5s'])));
    const cause = /^error: no quorum: no answer from a, c \(a: the connection was refused[^;]*; c: [^;]*\)\n$/;
    for (const result of results) expectRefusal(result, cause, 3);
  });
});

describe('elect', () => {
  it('treats odd keys as distinct text, and keeps each result on one line', async () => {
    const cluster = await startCluster({ durable: true });
    const keys = ['__proto__', 'constructor', 'a/b', '../a', '名前', '$(id)', 'a\nb', '\u001b[2J\u009b2J', '-dash'];
    for (const key of keys) {
      const first = await cluster.cli(['elect', '--json', '--', key]);
      const second = await cluster.cli(['elect', '--', key]);
      const { winner, ...result } = JSON.parse(first.stdout);
      expect([first.code, second.code, result]).toEqual([0, 1, { key, won: true }]);
      expect(second.stdout).toContain(` to ${winner}\n`);
      expect(linesOf(first.stdout + second.stdout).filter((line) => !/\p{Cc}/u.test(line))).toHaveLength(2);
    }
  });

  it("runs the command only for the winner, with no shell, and exits with the command's code", async () => {
    const cluster = await startCluster();
    const args = ['elect', 'migration', '--', 'sh', '-c', 'cat; echo "$0"; exit 7', '$HOME; *'];
    expect(await cluster.cli(args, { input: 'in\n' })).toMatchObject({ code: 7, stdout: 'in\n$HOME; *\n' });
    expect(await cluster.cli(args)).toMatchObject({ code: 1, stdout: '' });
  });

  it('does not use up the key on a command that does not exist', async () => {
    const cluster = await startCluster();
    const file = join(cluster.folder, 'migrated');
    expectRefusal(await cluster.cli(['elect', 'once', '--', 'tuoch', file]), /cannot run "tuoch"/);
    expect((await cluster.cli(['elect', 'once', '--', 'touch', file])).code).toBe(0);
    expect(existsSync(file)).toBe(true);
  });
});

describe('name', () => {
  it("refuses a caller who disagrees on the pool's size, and loses no name", async () => {
    const cluster = await startCluster();
    const take = (size) => cluster.cli(['name', '__proto__', '--size', size, '--json']);
    const first = JSON.parse((await take('2')).stdout);
    expectRefusal(await take('3'), /size.*\b2\b.*\b3\b/);
    expect(JSON.parse((await take('2')).stdout)).toEqual({ pool: '__proto__', name: 1 - first.name });
  });
});

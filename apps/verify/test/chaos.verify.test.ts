import { describe, expect, it } from 'vitest';
import '../../../packages/database-servers/src/index'; // It puts PostgreSQL on PATH.
import { launch, temporaryFolder } from '../../../packages/test-support/cli';
import { lacks } from '../../../packages/test-support/programs';

const chaos = (...args) =>
  launch(process.execPath, ['--import', 'tsx', 'apps/verify/src/chaos/main.ts', ...args], {
    env: { TMPDIR: temporaryFolder() },
  }).ended;

describe.skipIf(lacks('netns'))('chaos', { timeout: 240_000 }, () => {
  it('finds no violation in a minute of real faults, and a leader after every heal', async () => {
    const { code, stdout, stderr } = await chaos('--minutes', '1', '--seed', '1');
    expect(code, stdout + stderr).toBe(0);
    expect(stdout).toMatch(/[1-9]\d* packets dropped[\s\S]* [1-9]\d* of them expired[\s\S]*^0 violations/m);
    expect(stdout).toMatch(/ [1-9]\d* of which every replica has forgotten/);
  });

  it.for(['postgres', 'redis', 'sqlite'])('finds no violation in one burst on %s', async (database, { skip }) => {
    const hasServer = database !== 'sqlite';
    if (hasServer && lacks('postgres', 'redis-server')) skip();
    if (hasServer && process.getuid() !== 0) skip('its server needs root');
    const { code, stdout, stderr } = await chaos('--database', database, '--minutes', '0.01', '--seed', '36');
    expect(code, stdout + stderr).toBe(0);
    expect(stdout).toMatch(/pause the leader: p\d[\s\S]*^[1-9]\d* locks on[\s\S]*^0 violations/m);
    if (hasServer) expect(stdout).toMatch(/restart the database[\s\S]* [1-9]\d* packets dropped/);
  });

  it('fails when every disk is wiped at once', async () => {
    const { code, stdout } = await chaos('--minutes', '0.01', '--seed', '1', '--wipe-all');
    expect(stdout).toMatch(/tokens-rise: .* took the lead with token 1 after/);
    expect(code).toBe(1);
  });
});

import { describe, expect, it } from 'vitest';
import '../../../packages/database-servers/src/index'; // It puts PostgreSQL on PATH.
import { launch, temporaryFolder } from '../../../packages/test-support/cli';
import { lacks } from '../../../packages/test-support/programs';

const run = (program, ...args) =>
  launch(process.execPath, ['--import', 'tsx', `apps/verify/src/chaos/${program}`, ...args], {
    env: { TMPDIR: temporaryFolder() },
  }).ended;
const chaos = (...args) => run('main.ts', ...args);

describe.skipIf(lacks('netns'))('chaos', { timeout: 240_000 }, () => {
  it('finds no violation in a minute of real faults, and a leader after every heal', async () => {
    const { code, stdout, stderr } = await chaos('--minutes', '1', '--seed', '1');
    expect(code, stdout + stderr).toBe(0);
    expect(stdout).toMatch(/[1-9]\d* packets dropped[\s\S]* [1-9]\d* of them expired[\s\S]*^0 violations/m);
    expect(stdout).toMatch(/ [1-9]\d* of which every replica has forgotten/);
    expect(stdout).toMatch(/ [1-9]\d* changes of the list/);
  });

  it.for(['--join', '--nats'])('changes the list, and finds no violation in one burst, with %s', async (flag, test) => {
    if (flag === '--nats' && lacks('nats-server')) test.skip();
    const { code, stdout, stderr } = await chaos(flag, '--minutes', '0.01', '--seed', '4');
    expect(code, stdout + stderr).toBe(0);
    expect(stdout).toMatch(/ [1-9]\d* changes of the list[\s\S]*^0 violations/m);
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

describe.skipIf(lacks('netns'))('copies with no disks, found through DNS', { timeout: 240_000 }, () => {
  async function deploys(...args) {
    const { code, stdout, stderr } = await run('deploys/main.ts', ...args);
    expect(code, stdout + stderr).toBe(0);
    return stdout;
  }

  it('let a guest down in none of 6 rolling deploys', async () => {
    expect(await deploys('rolling', '--count', '6')).toContain('step 6: 3 copies');
  });

  it('scale from 3 to 7 to 2 to 3', async () => {
    expect(await deploys('scaling')).toMatch(/: 7 copies.*\n.*: 2 copies.*\n.*: 3 copies/);
  });

  it('replace a voter that is killed without warning', async () => {
    expect(await deploys('kill')).toContain('step 1: 3 copies, and epoch 2');
  });

  it('found one cluster when six start at once, which a partition during a change does not make two', async () => {
    expect((await deploys('partitions', '--count', '2')).match(/founded one cluster/g)).toHaveLength(2);
  });
});

import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { startPostgres, startRedis, startSqlite } from '../../../packages/database-servers/src/index';
import { cli, start, temporaryFolder, until } from '../../../packages/test-support/cli';
import { lacks } from '../../../packages/test-support/programs';
import { expectRefusal, recordsIn, stubbornCommand, violationsIn } from './support';

const ROUNDS = Number(process.env.CRASH_ROUNDS ?? 7);

/** The signal that the leader and a waiter get in each round, and what becomes of the server. */
const FAULTS = [
  { leader: 'SIGKILL' },
  { leader: 'SIGSTOP' },
  { server: 'restarts', waiter: 'SIGKILL' },
  { leader: 'SIGKILL', server: 'restarts' },
  { leader: 'SIGKILL', waiter: 'SIGSTOP' },
  { leader: 'SIGSTOP', server: 'restarts' },
  { server: 'stays down' },
];

const SERVERS = { PostgreSQL: startPostgres, Redis: startRedis, SQLite: startSqlite };

const holdsOffice = ({ stderr }) => stderr.lastIndexOf('leadership.acquired') > stderr.lastIndexOf('leadership.lost');

describe.skipIf(lacks('postgres', 'redis-server')).each(Object.keys(SERVERS))('on %s', (kind) => {
  it(`run never runs two commands, and tokens rise, through ${ROUNDS} rounds of SIGKILL and SIGSTOP`, {
    timeout: 600_000 + ROUNDS * 20_000,
  }, async () => {
    const server = await SERVERS[kind]();
    onTestFinished(server.stop);
    const file = join(temporaryFolder(), 'log');
    const run = () => start(['run', 'job', '--lease', '1s', '--database', server.url, '--', ...stubbornCommand(file)]);
    const runs = [run(), run(), run(), run()];
    const lastToken = () => Number(/ (\d+) \d+\n$/.exec(readFileSync(file, 'latin1').slice(-60))?.[1]);
    await until(() => lastToken() > 0);

    for (let round = 0; round < ROUNDS; round++) {
      const fault = FAULTS[round % FAULTS.length];
      const leader = await until(() => runs.find(holdsOffice) ?? false);
      const hit = [
        [leader, fault.leader],
        [runs.find((one) => one !== leader), fault.waiter],
      ].filter(([, signal]) => signal);
      const token = lastToken();
      for (const [{ child }, signal] of hit) child.kill(signal);
      if (fault.server) await server.down();
      if (fault.server === 'stays down' && kind !== 'SQLite') await until(() => !runs.some(holdsOffice));
      if (fault.server) await server.up();
      // A process that is stopped in the middle of a write to SQLite holds up the others until it goes on.
      if (kind === 'SQLite') await sleep(fault.leader ? 2000 : 0);
      else if (fault.leader) await until(() => lastToken() > token);
      for (const [one, signal] of hit) {
        if (signal === 'SIGKILL') runs[runs.indexOf(one)] = run();
        else one.child.kill('SIGCONT');
      }
      if (fault.leader) await until(() => lastToken() > token);
      const { size } = statSync(file);
      await until(() => statSync(file).size > size + 100);
      expect(violationsIn(recordsIn(file))).toEqual([]);
    }
    expect(runs.map(({ child }) => child.exitCode)).toEqual([null, null, null, null]);
  });
});

it('every command that joins a cluster takes a database and a namespace', { timeout: 600_000 }, async () => {
  const { url, stop } = await startSqlite();
  onTestFinished(stop);
  const env = { XSTATE_ELECT_DATABASE: url };
  const codeOf = async (...args) => (await cli(args, { env })).code;
  expect([
    await codeOf('elect', 'k'),
    await codeOf('elect', 'k'),
    await codeOf('elect', 'k', '--namespace', 'other'),
  ]).toEqual([0, 1, 0]);
  expect((await cli(['name', 'pool', '--size', '1'], { env })).stdout).toBe('0\n');
  const watch = start(['watch', 'job'], { env });
  const run = start(['run', 'job', '--value', 'here', '--', 'sleep', '600'], { env });
  await watch.says(/here/);
  const { stdout } = await cli(['status', '--json', '--database', url], {
    env: { XSTATE_ELECT_CLUSTER: 'a=ws://127.0.0.1:1' },
  });
  expect(JSON.parse(stdout)).toMatchObject({
    quorum: true,
    replicas: [{ id: 'database', state: 'voting' }],
    leaders: [{ key: 'job', value: 'here' }],
  });
  await run.kill('SIGTERM');
  expectRefusal(await cli(['serve', '--id', 'a'], { env }), /a database needs no replicas/);
  expectRefusal(
    await cli(['status', '--database', url, '--cluster', 'a=ws://127.0.0.1:1']),
    /does not go with --cluster/,
  );
  expectRefusal(
    await cli(['status', '--database', 'mysql://app:secret@host']),
    /^error: the database must be postgres:[^@]+$/,
  );
  expectRefusal(
    await cli(['status', '--namespace', 'x', '--cluster', 'a=ws://127.0.0.1:1']),
    /--namespace needs --database/,
  );
});

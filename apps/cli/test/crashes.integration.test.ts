import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { until } from '../../../packages/test-support/cli';
import { ready, recordsIn, startCluster, stubbornCommand, violationsIn } from './support';

const ROUNDS = Number(process.env.CRASH_ROUNDS ?? 12);

/** Whom each round kills. `outage` keeps the replicas down until the command has been stopped. */
const CRASHES = [
  { leader: true, replicas: 0 },
  { leader: false, replicas: 3 },
  { leader: true, replicas: 1 },
  { leader: true, replicas: 3 },
  { leader: false, replicas: 1 },
  { leader: false, replicas: 3, outage: true },
  { leader: true, replicas: 2 },
];

const holdsOffice = ({ stderr }) => stderr.lastIndexOf('leadership.acquired') > stderr.lastIndexOf('leadership.lost');

it(`never runs two commands, and tokens rise, through ${ROUNDS} rounds of SIGKILL`, {
  timeout: ROUNDS * 20_000,
}, async () => {
  const cluster = await startCluster({ durable: true });
  const file = join(cluster.folder, 'log');
  const run = () => cluster.start(['run', 'job', '--lease', '1s', '--', ...stubbornCommand(file)]);
  const runs = [run(), run(), run()];
  // The file grows long, and parsing all of it at each poll would starve the processes.
  const lastToken = () => Number(/ (\d+) \d+\n$/.exec(readFileSync(file, 'latin1').slice(-40))?.[1]);
  await until(() => lastToken() > 0);

  for (let round = 0; round < ROUNDS; round++) {
    const crash = CRASHES[round % CRASHES.length];
    const leader = await until(() => runs.find(holdsOffice) ?? false);
    const token = lastToken();
    const replicas = Array.from({ length: crash.replicas }, (_, n) => cluster.ids[(round + n) % 3]);
    await Promise.all([crash.leader && leader.kill(), ...replicas.map((id) => cluster.replicas[id].kill())]);
    if (crash.outage) await until(() => !runs.some(holdsOffice));
    if (crash.leader) runs[runs.indexOf(leader)] = run();
    await Promise.all(replicas.map((id) => ready(cluster.serve(id))));

    if (crash.leader || crash.outage) await until(() => lastToken() > token);
    const { size } = statSync(file);
    await until(() => statSync(file).size > size + 100);
    expect(violationsIn(recordsIn(file))).toEqual([]);
  }
  expect(runs.map(({ child }) => child.exitCode)).toEqual([null, null, null]);
});

it('would notice two commands at once, and a token that does not rise', () => {
  const record = (kind, token, pid) => ({ kind, token, pid });
  const clean = [record('start', 1, 10), record('tick', 1, 10), record('start', 2, 20)];
  expect(violationsIn(clean)).toEqual([]);
  for (const bad of [record('tick', 1, 10), record('overlap', 3, 30), record('start', 2, 30)]) {
    expect(violationsIn([...clean, bad])).toEqual([bad]);
  }
});

import { setTimeout as sleep } from 'node:timers/promises';
import { startClient, startOurs } from '../harness/clusters';
import { row } from '../harness/report';
import { single } from '../harness/stats';
import { MB, type Run } from './run';

const LEASE = 5000;
/** Renewing all the leases takes about a whole core, so two processes share them. */
const HOLDERS = 2;

export async function leases(run: Run): Promise<void> {
  const count = run.pick(10_000, 1000);
  const seconds = run.pick(600, 3);
  const { ports, servers } = await startOurs(run.testbed, 0);
  const holders = await Promise.all(
    Array.from({ length: HOLDERS }, () => startClient(run.testbed, { kind: 'ours', ports })),
  );
  await Promise.all(holders.map((holder) => holder.hold(count / HOLDERS, LEASE)));
  await sleep(run.pick(3000, 0));
  const usage = () => Promise.all([...holders, ...servers].map((one) => one.usage()));
  const before = await usage();
  const start = performance.now();
  await sleep(seconds * 1000);
  const after = await usage();
  const span = performance.now() - start;
  const figures = (each: number[]) => ({
    ours: single(Math.max(...each.slice(HOLDERS))),
    'a guest that holds half': single(Math.max(...each.slice(0, HOLDERS))),
  });
  const cpu = after.map(({ cpu: used }, index) => (100 * (used - (before[index]?.cpu ?? 0))) / span);
  const lost = (await Promise.all(holders.map((holder) => holder.lost()))).reduce((a, b) => a + b);
  const work = `hold ${count.toLocaleString('en-US')} leases of 5 s for ${seconds} s`;
  run.report(
    row(`${work}: the busiest replica`, '% of a core', figures(cpu), ['≤', 25]),
    row(`${work}: the largest replica`, 'peak MB', figures(after.map(({ peakRss }) => peakRss / MB)), ['≤', 150]),
    row(work, 'leases lost', { ours: single(lost) }, ['≤', 0]),
  );
}

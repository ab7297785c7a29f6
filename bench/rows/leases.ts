import { setTimeout as sleep } from 'node:timers/promises';
import { startClient, startOurs } from '../harness/clusters';
import { row } from '../harness/report';
import { single } from '../harness/stats';
import { MB, type Run } from './run';

const LEASE = 5000;

async function holdLeases(run: Run, count: number, seconds: number): Promise<void> {
  const { ports, servers } = await startOurs(run.lab, 0);
  const holder = await startClient(run.lab, { kind: 'ours', ports });
  await holder.hold(count, LEASE);
  await sleep(run.pick(3000, 0));
  const usage = () => Promise.all([holder, ...servers].map((one) => one.usage()));
  const before = await usage();
  const start = performance.now();
  await sleep(seconds * 1000);
  const after = await usage();
  const span = performance.now() - start;
  const figures = ([own = 0, ...replicas]: number[]) => ({
    ours: single(Math.max(...replicas)),
    'the process that holds them all': single(own),
  });
  const cpu = after.map(({ cpu: used }, index) => (100 * (used - (before[index]?.cpu ?? 0))) / span);
  const work = `hold ${count.toLocaleString('en-US')} leases of 5 s for ${seconds} s`;
  run.report(
    row(`${work}: the busiest replica`, '% of a core', figures(cpu), ['≤', 25]),
    row(`${work}: the largest replica`, 'peak MB', figures(after.map(({ peakRss }) => peakRss / MB)), ['≤', 150]),
    row(work, 'leases lost', { ours: single(await holder.lost()) }, ['≤', 0]),
  );
}

export const leases = (run: Run): Promise<void> => holdLeases(run, run.pick(10_000, 1000), run.pick(15, 3));

export const soak = (run: Run): Promise<void> => holdLeases(run, 10_000, 600);

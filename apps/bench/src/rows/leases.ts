import { setTimeout as sleep } from 'node:timers/promises';
import { startClient, startOurs } from '../harness/clusters';
import { row } from '../harness/report';
import { single } from '../harness/stats';
import { grouped, MB, type Run } from './run';

const LEASE = 5000;
const HOLDERS = 2;

/**
 * Two guests hold 5,000 each. The figures are those of the busier holder and the busiest replica. Memory is the peak
 * resident size.
 */
export async function leases(run: Run): Promise<void> {
  const count = run.pick(10_000, 1000);
  const seconds = run.pick(60, 3);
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
  const cpu = after.map(({ cpu: used }, index) => (100 * (used - (before[index]?.cpu ?? 0))) / span);
  const peak = after.map(({ peakRss }) => peakRss / MB);
  const ofHolder = (each: number[]) => ({ ours: single(Math.max(...each.slice(0, HOLDERS))) });
  const ofReplica = (each: number[]) => ({ ours: single(Math.max(...each.slice(HOLDERS))) });
  const lost = (await Promise.all(holders.map((holder) => holder.lost()))).reduce((a, b) => a + b);
  const holding = (leases: number): string => `hold ${grouped(leases)} leases of 5 s for ${seconds} s`;
  run.report(
    row(`${holding(count / HOLDERS)}: the holder`, '% of a core', ofHolder(cpu), ['≤', 10]),
    row(`${holding(count / HOLDERS)}: the holder`, 'peak MB', ofHolder(peak), ['≤', 150]),
    row(`${holding(count)}: a replica`, '% of a core', ofReplica(cpu), ['≤', 25]),
    row(`${holding(count)}: a replica`, 'peak MB', ofReplica(peak), ['≤', 150]),
    row(holding(count), 'leases lost', { ours: single(lost) }, ['≤', 0]),
  );
}

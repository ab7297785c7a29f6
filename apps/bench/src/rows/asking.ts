import { startClient, startFloor, startOurs } from '../harness/clusters';
import { type Copy, counterIds, startCaller, startHost, untilEven } from '../harness/copies';
import { row } from '../harness/report';
import { startRestate } from '../harness/restate';
import { figureOf, interleave, mapValues } from '../harness/stats';
import type { CopyMethods } from '../programs/copy';
import type { Run } from './run';

const IDS = counterIds(64);
const ONE = 'c0';

/** Node compiles hot code only after some thousands of calls. */
const warmUp = (run: Run, copy: Copy): Promise<unknown> => copy.rate(IDS, run.pick(5000, 300));

async function startHostAndCaller(run: Run, delay: number): Promise<{ host: Copy; caller: Copy }> {
  const { ports } = await startOurs(run.testbed, delay);
  const [host, caller] = await Promise.all([startHost(run.testbed, ports), startCaller(run.testbed, ports)]);
  await untilEven(caller, 1);
  await warmUp(run, caller);
  return { host, caller };
}

/**
 * One host, on loopback, after a warm-up. For p50, one event at a time goes to one entity. For the rates, 64 callers
 * each keep to an entity of their own, or all to one. The entities exist already. The row fails if a count differs from
 * the events that were answered.
 */
export async function ask(run: Run): Promise<void> {
  const restate = run.testbed.fork<CopyMethods>('copy', 'Restate caller');
  await restate.useRestate(await startRestate(run.testbed));
  await restate.create(IDS);
  await warmUp(run, restate);
  const subjects = { ours: (await startHostAndCaller(run, 0)).caller, Restate: restate };
  const measure = async (samples: (copy: Copy) => Promise<number[]>) =>
    mapValues(await interleave(subjects, run.pick(5, 1), samples), (rounds) => figureOf(rounds));

  const times = await measure((copy) => copy.latencies(ONE, run.pick(1000, 300)));
  run.report(row('ask an entity, p50, loopback', 'ms', times, ['≤', 0.5, 'Restate']));
  for (const [name, ids] of Object.entries({ '64 entities': IDS, 'one entity': [ONE] })) {
    const rates = await measure(async (copy) => [await copy.rate(ids, run.pick(1500, 500))]);
    run.report(row(`ask ${name}, 64 in flight, loopback`, 'per second', rates, ['≥', 5, 'Restate']));
  }
}

/** As the p50 of `ask`, from the caller and from the host itself. The floor stands for one round trip. */
export async function askDelayed(run: Run): Promise<void> {
  const { testbed } = run;
  const { host, caller } = await startHostAndCaller(run, 10);
  await warmUp(run, host);
  const floor = await startClient(testbed, { kind: 'floor', ports: (await startFloor(testbed, 10)).ports });
  await floor.takeMany(run.pick(3000, 100));
  const duration = run.pick(1000, 300);
  const subjects = {
    caller: () => caller.latencies(ONE, duration),
    host: () => host.latencies(ONE, duration),
    floor: () => floor.latencies(duration),
  };
  const times = mapValues(await interleave(subjects, run.pick(5, 1), (measure) => measure()), (own) => figureOf(own));
  const beside = { floor: times.floor };
  run.report(
    row('ask an entity, p50, +10 ms', 'ms', { ours: times.caller, ...beside }, ['≤', 3.3, 'floor']),
    row('ask an entity on its host, p50, +10 ms', 'ms', { ours: times.host, ...beside }, ['≤', 1.2, 'floor']),
  );
}

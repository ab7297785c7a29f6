import { availableParallelism, cpus, tmpdir, totalmem, type } from 'node:os';
import { join, resolve } from 'node:path';
import { Command, Option } from 'commander';
import { versions } from './harness/peers';
import { type Row, textOf, writeTable } from './harness/report';
import { ROOT, Testbed } from './harness/testbed';
import { ask, askDelayed } from './rows/asking';
import { bundle, tabs } from './rows/browser';
import { databaseHandOver, databaseLeases, databaseLocks, databaseTake } from './rows/databases';
import { forgetting, scale, terms } from './rows/growth';
import { entities, hostLoss, rebalance } from './rows/hosts';
import { leases } from './rows/leases';
import { burst, locks, waiters } from './rows/locks';
import { replacement } from './rows/replacement';
import { type Run, startClusters } from './rows/run';
import { stall } from './rows/stall';
import { failover, handOver } from './rows/takeover';
import { contenders, take, throughput } from './rows/taking';
import { turns } from './rows/turns';

/** These share the clusters of one network. */
const ON_EACH_NETWORK = { take, throughput, locks, contenders, 'hand-over': handOver, failover };
const ON_DATABASES = {
  'database-take': databaseTake,
  'database-locks': databaseLocks,
  'database-leases': databaseLeases,
  'database-hand-over': databaseHandOver,
};
const ON_ENTITIES = { ask, 'ask-delayed': askDelayed, 'host-loss': hostLoss, rebalance, entities };
const GROUPS: Record<string, object> = { databases: ON_DATABASES, machines: ON_ENTITIES };
const ALONE = {
  burst,
  waiters,
  stall,
  replacement,
  tabs,
  bundle,
  scale,
  terms,
  leases,
  turns,
  forgetting,
  ...ON_DATABASES,
  ...ON_ENTITIES,
};
const DELAYS = { loopback: 0, delayed: 10 };
const ROWS = Object.keys({ ...ON_EACH_NETWORK, ...ALONE });

const options = new Command('npm run bench --')
  .description('Measures xstate-elect beside etcd, Redlock, Restate and broadcast-channel.')
  .addOption(new Option('--only <rows...>', 'run only these').choices([...ROWS, ...Object.keys(GROUPS)]))
  .addOption(new Option('--network <network>', 'run on only this one').choices(Object.keys(DELAYS)))
  .option('--quick', 'too few samples to judge by, but enough to see that it works')
  .option('--json', 'print the results as JSON')
  .addOption(new Option('--write', 'put the results in docs/benchmarks.md').conflicts(['quick', 'profile']))
  .option('--disk <directory>', 'where all the servers keep their data', tmpdir())
  .option('--profile <directory>', 'write a CPU profile of each Node process there')
  .parse()
  .opts<
    { only?: string[]; network?: string; disk: string; profile?: string } & Record<'quick' | 'json' | 'write', boolean>
  >();

function describeMachine(): string {
  const hardware = `${availableParallelism()} cores of ${cpus()[0]?.model.trim()}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  const software = [`Node ${process.versions.node}`, ...Object.entries(versions).map((entry) => entry.join(' '))];
  return `Measured on ${hardware}, ${type()}, with ${software.join(', ')}.`;
}

async function main(): Promise<void> {
  const testbed = new Testbed(options.disk, options.profile && resolve(options.profile));
  const rows: Row[] = [];
  const run: Run = {
    testbed,
    pick: (full, quick) => (options.quick ? quick : full),
    report(...more) {
      rows.push(...more);
      for (const one of more) (options.json ? process.stderr : process.stdout).write(`${textOf(one)}\n`);
    },
  };
  const names = options.only?.flatMap((name) => (GROUPS[name] ? Object.keys(GROUPS[name]) : name)) ?? ROWS;
  const chosen = <T>(all: Record<string, T>): T[] =>
    Object.keys(all).flatMap((name) => (names.includes(name) ? [all[name] as T] : []));
  /** If a row throws, the run exits 1, but the other rows are still measured. */
  const attempt = async (measure: () => Promise<void>): Promise<void> => {
    await measure().catch((error: Error) => {
      process.stderr.write(`a row failed: ${error.message}\n`);
      process.exitCode = 1;
    });
    await testbed.clear();
  };

  await testbed.bundle();
  for (const [network, delay] of Object.entries(DELAYS)) {
    if (chosen(ON_EACH_NETWORK).length === 0 || (options.network ?? network) !== network) continue;
    await attempt(async () => {
      const clusters = await startClusters(run, delay);
      for (const measure of chosen(ON_EACH_NETWORK)) await measure(run, clusters).then(clusters.checkFair);
    });
  }
  for (const measure of chosen(ALONE)) await attempt(() => measure(run));

  const machine = describeMachine();
  console.log(options.json ? JSON.stringify({ machine, rows }, null, 2) : machine);
  const isWhole = !options.only && !options.network && !process.exitCode;
  if (options.write) writeTable(join(ROOT, 'docs/benchmarks.md'), rows, machine, isWhole);
}

await main();

import { setTimeout as sleep } from 'node:timers/promises';
import { type Client, startClient, startDatabase } from '../harness/clusters';
import { row } from '../harness/report';
import { figureOf, interleave, mapValues, single } from '../harness/stats';
import { type Run, warmUp } from './run';

const SERVERS = [
  ['postgres', 'PostgreSQL'],
  ['redis', 'Redis'],
] as const;
const DELAY = 10;
const BARE = 'bare statement';

/** Ours and the bare statement on one server, behind one proxy. */
async function startPair({ testbed }: Run, kind: 'postgres' | 'redis') {
  const url = await startDatabase(testbed, kind, DELAY);
  return {
    ours: await startClient(testbed, { kind: 'ours', url }),
    [BARE]: await startClient(testbed, { kind: BARE, url }),
  };
}

/** As `take`. A seen key has just been led and released by the same processor. */
export async function databaseTake(run: Run): Promise<void> {
  const count = run.pick(20, 8);
  const cases = [
    ['a key that it has seen', 1.3, (client: Client) => client.latenciesOnSeen(count)],
    ['a key that another has used', 2.3, (client: Client) => client.latenciesOnUsed(count)],
    ['a new key', 2.3, (client: Client) => client.latencies(count * 2 * DELAY)],
  ] as const;
  for (const [kind, name] of SERVERS) {
    const clients = await startPair(run, kind);
    for (const client of Object.values(clients)) await warmUp(run, client);
    for (const [key, target, measure] of cases) {
      const figures = mapValues(await interleave(clients, run.pick(3, 1), measure), (rounds) => figureOf(rounds));
      run.report(row(`${name}: take ${key}, p50, +${DELAY} ms`, 'ms', figures, ['≤', target, BARE]));
    }
    await run.testbed.clear();
  }
}

/** As `locks`. Ours is on PostgreSQL, and the figures for Redis and SQLite are ours too. */
export async function databaseLocks(run: Run): Promise<void> {
  const { testbed } = run;
  for (const delay of [0, DELAY]) {
    const url = await startDatabase(testbed, 'postgres', delay);
    const oursOn = async (kind: 'redis' | 'sqlite'): Promise<Client> =>
      startClient(testbed, { kind: 'ours', url: await startDatabase(testbed, kind, delay) });
    const clients: Record<string, Client> = {
      ours: await startClient(testbed, { kind: 'ours', url }),
      'lease row': await startClient(testbed, { kind: 'lease row', url }),
      'ours on Redis': await oursOn('redis'),
      ...(delay === 0 && { 'ours on SQLite': await oursOn('sqlite') }),
    };
    const count = run.pick(delay ? 960 : 1920, 192);
    const measure = async (client: Client): Promise<number[]> => [(count * 1000) / (await client.lockMany(count))];
    await interleave(clients, run.pick(delay ? 2 : 1, 1), measure);
    const { ours = [], ...others } = await interleave(clients, run.pick(3, 1), measure);
    const figures = { ours: figureOf(ours), ...mapValues(others, (rounds) => figureOf(rounds)) };
    const work = `PostgreSQL: lock and release, 64 in flight, ${delay ? `+${delay} ms` : 'loopback'}`;
    run.report(row(work, 'per second', figures, ['≥', 1, 'lease row']));
    await testbed.clear();
  }
}

/**
 * One processor holds 1,000 leases. Every query or command that its client sends is counted, each of which is one
 * message. The row fails if a lease is lost.
 */
export async function databaseLeases(run: Run): Promise<void> {
  const holders: [string, Client][] = [];
  for (const [kind, name] of SERVERS) {
    const holder = await startClient(run.testbed, { kind: 'ours', url: await startDatabase(run.testbed, kind) });
    await holder.hold(1000, 5000);
    holders.push([name, holder]);
  }
  const measure = async ([name, holder]: [string, Client]) => {
    await sleep(run.pick(3000, 2000));
    const [before, start] = [await holder.statements(), performance.now()];
    await sleep(run.pick(10_000, 4000));
    const rate = (((await holder.statements()) - before) * 1000) / (performance.now() - start);
    const lost = await holder.lost();
    if (lost > 0 || rate === 0) throw new Error(`on ${name}, ${lost} leases were lost at ${rate} statements a second`);
    return row(`${name}: hold 1,000 leases of 5 s`, 'statements per second', { ours: single(rate) }, ['≤', 2]);
  };
  run.report(...(await Promise.all(holders.map(measure))));
}

/** As `handOver`, between two processors. A bare statement stands for one round trip. */
export async function databaseHandOver(run: Run): Promise<void> {
  for (const [kind, name] of SERVERS) {
    const clients = await startPair(run, kind);
    await clients.ours.lockMany(run.pick(1000, 64));
    await clients.ours.handOvers(1, run.pick(10, 2), 50);
    const rounds = await interleave(clients, run.pick(3, 1), (client) =>
      client === clients.ours ? client.handOvers(1, 5, 150) : client.latencies(200),
    );
    const figures = mapValues(rounds, (own) => figureOf(own));
    run.report(row(`${name}: hand over on resign, +${DELAY} ms`, 'ms', figures, ['≤', 4, BARE]));
    await run.testbed.clear();
  }
}

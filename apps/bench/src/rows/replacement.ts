import { setTimeout as sleep } from 'node:timers/promises';
import { type Client, startClient, startOurs } from '../harness/clusters';
import { replaceEtcdFollower, startEtcd, storeInEtcd } from '../harness/etcd';
import { row } from '../harness/report';
import { type Figure, figureOf, highest, single } from '../harness/stats';
import { freePorts } from '../harness/testbed';
import type { ReplicaMethods } from '../programs/replica';
import { grouped, type Run, warmUp } from './run';

const LEASE = 5000;
/** Between the takes that look for a stall, so that their keys do not fill the replicas. */
const PAUSE = 5;

interface Measured {
  readonly stall: Figure;
  readonly took: Figure;
}

/** The longest gap between two takes during any of the replacements, and the median of the seconds that they took. */
async function measure(run: Run, client: Client, replace: (round: number) => Promise<unknown>): Promise<Measured> {
  const [stalls, times]: [number[][], number[][]] = [[], []];
  for (let round = 0; round < run.pick(3, 1); round++) {
    await client.beginStall(PAUSE);
    const start = performance.now();
    await replace(round);
    times.push([(performance.now() - start) / 1000]);
    // The leaver throws its state away, and the newcomer takes its seat, after the change has returned.
    await sleep(run.pick(3000, 300));
    stalls.push([await client.endStall()]);
  }
  return { stall: figureOf(stalls, highest), took: figureOf(times) };
}

/** Replaces each of three replicas in turn. The keys are elections that have been won, which are kept for good. */
async function replaceOurs(run: Run, keys: number, leases: number): Promise<Measured & { lost: number }> {
  const { testbed } = run;
  const { ports, servers, restart } = await startOurs(testbed, 0);
  const [client, holder] = await Promise.all([0, 1].map(() => startClient(testbed, { kind: 'ours', ports })));
  if (!client || !holder) throw new Error('a client did not start');
  await client.winElection();
  for (const index of servers.keys()) {
    await servers[index]?.repeatElection(keys);
    await servers[index]?.kill();
    await restart(index);
  }
  await warmUp(run, client);
  await holder.hold(leases, LEASE);
  const newPorts = await freePorts(servers.length);
  for (const [index, port] of newPorts.entries()) {
    await testbed.fork<ReplicaMethods>('replica').join(`n${index}`, port, ports, testbed.directory());
  }
  const measured = await measure(run, client, (round) =>
    client.replace(`r${round}`, `n${round}`, newPorts[round] as number),
  );
  const held = await client.keys();
  if (held.some((count) => (count ?? 0) < keys)) throw new Error(`the replicas hold ${held} keys, not ${keys}`);
  const lost = await holder.lost();
  await testbed.clear();
  return { ...measured, lost };
}

/** etcd at its best: a learner catches up and is promoted, a follower is removed, and the client is at the leader. */
async function replaceEtcd(run: Run, keys: number, leases: number): Promise<Measured> {
  const cluster = await startEtcd(run.testbed, 0);
  const port = cluster.ports[await cluster.leader()] as number;
  await storeInEtcd(port, keys, leases);
  const client = await startClient(run.testbed, { kind: 'etcd', ports: [port] });
  await warmUp(run, client);
  const measured = await measure(run, client, () => replaceEtcdFollower(run.testbed, port));
  await run.testbed.clear();
  return measured;
}

export async function replacement(run: Run): Promise<void> {
  const [keys, leases] = [run.pick(100_000, 2000), run.pick(1000, 100)];
  // As near to ten times as many as the limit of a million keys allows.
  const manyKeys = 9.5 * keys;
  const ours = await replaceOurs(run, keys, leases);
  const etcd = await replaceEtcd(run, keys, leases);
  const many = await replaceOurs(run, manyKeys, leases);
  const work = (count: number): string => `replace a replica with ${grouped(count)} keys and ${grouped(leases)} leases`;
  run.report(
    row(`${work(keys)}: longest stall`, 'ms', { ours: ours.stall, etcd: etcd.stall }, ['≤', 0.1, 'a lease', LEASE]),
    row(`${work(manyKeys)}: longest stall`, 'ms', { ours: many.stall }, ['≤', 2, 'the fewer keys', ours.stall.value]),
    row(work(keys), 's', { ours: ours.took, etcd: etcd.took }),
    row(work(manyKeys), 's', { ours: many.took }),
    row('replace a replica', 'leases lost', { ours: single(ours.lost + many.lost) }, ['≤', 0]),
  );
}

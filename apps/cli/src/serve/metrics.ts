import { isShardPool } from '@xstate-elect/cluster-actors/tools/hosts';
import { type Lease, liveGrant } from '@xstate-elect/leadership/registers/lease';
import { poolIn } from '@xstate-elect/leadership/registers/leased-name-space';
import { type Processor, type ProcessorEvent, type Runtime, runtimeOf } from '@xstate-elect/processor';
import { Counter, Gauge, register } from 'prom-client';
import type { Standing } from './standing';

/** A counter that exists before its first event lets Prometheus see that event as an increase. */
const COUNTED: ProcessorEvent['type'][] = [
  'waiting',
  'peer.connected',
  'peer.disconnected',
  'peer.refused',
  'message.dropped',
  'bootstrap.refused',
  'cluster.changed',
  'quorum.lost',
  'quorum.regained',
  'seat.taken',
  'seat.left',
  'change.refused',
];

const metric = (name: string, help: string, ...labelNames: string[]) => ({ name, help, labelNames });

/** By this replica's own grants, so that it needs no quorum. It looks only at leased names that are held. */
function countHostedShards({ replica, clock }: Runtime): number {
  const now = clock.now();
  let count = 0;
  for (const [key, lease] of replica?.registers.within('leasedName') ?? []) {
    if (isShardPool(poolIn(key)) && liveGrant(lease as Lease, now)?.holder) count++;
  }
  return count;
}

/** Follows the process's one replica, and returns a function that gives its metrics in Prometheus's text format. */
export function collectMetrics(processor: Processor, standing: Standing): () => Promise<string> {
  const runtime = runtimeOf(processor);
  const reached = new Set<string>();
  const voting = new Gauge(metric('xstate_elect_voting', 'Whether this replica votes.'));
  const listed = new Gauge(metric('xstate_elect_replicas', 'Replicas in the list.'));
  const quorum = new Gauge(metric('xstate_elect_quorum', 'Replicas that make a quorum.'));
  const epoch = new Gauge(metric('xstate_elect_epoch', 'Rises by one with each change of the list.'));
  const spares = new Gauge(metric('xstate_elect_spares', 'Copies that could take a seat.'));
  const tolerates = new Gauge(metric('xstate_elect_tolerates', 'How many more voters may fail. Below 0: no quorum.'));
  const keys = new Gauge(metric('xstate_elect_keys', 'Registers that this replica holds.'));
  const totals = {
    entities: new Gauge(metric('xstate_elect_entities', 'Entities that this replica stores.')),
    singletons: new Gauge(metric('xstate_elect_singletons', 'Singletons that this replica stores.')),
    shards: new Gauge(metric('xstate_elect_shards', 'Shards of all kinds of entities.')),
  };
  const hosted = new Gauge(metric('xstate_elect_shards_hosted', 'Shards that have a host, as this replica sees it.'));
  const connected = new Gauge(metric('xstate_elect_peer_connected', 'Whether a peer can be reached.', 'peer'));
  const events = new Counter(metric('xstate_elect_events_total', 'Events of the processor.', 'type'));
  const memory = new Gauge(metric('process_resident_memory_bytes', 'Resident memory.'));
  const cpu = new Counter(metric('process_cpu_seconds_total', 'User and system time.'));

  for (const type of COUNTED) events.inc({ type }, 0);
  processor.on('*', (event) => {
    if (COUNTED.includes(event.type)) events.inc({ type: event.type });
    if (event.type === 'peer.connected') reached.add(event.peer);
    if (event.type === 'peer.disconnected') reached.delete(event.peer);
  });
  return () => {
    const { user, system } = process.cpuUsage();
    const { id, replicas, replica } = runtime;
    voting.set(Number(replica?.seat.isVoting ?? false));
    listed.set(replicas.ids.length);
    quorum.set(replicas.quorum);
    epoch.set(replicas.epoch);
    spares.set(standing.latest?.spares.length ?? 0);
    tolerates.set(standing.latest?.tolerates ?? -1);
    connected.reset();
    for (const peer of replicas.without([id])) connected.set({ peer }, Number(reached.has(peer)));
    keys.set(runtime.replica?.size ?? 0);
    for (const [name, gauge] of Object.entries(totals)) gauge.set(runtime.replica?.registers.totals?.[name] ?? 0);
    hosted.set(countHostedShards(runtime));
    memory.set(process.memoryUsage.rss());
    cpu.reset();
    cpu.inc((user + system) / 1e6);
    return register.metrics();
  };
}

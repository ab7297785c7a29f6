import { linkOf, type Processor, type ProcessorEvent, quorumOf } from '@xstate-elect/communicate';
import type { ReplicaServer } from '@xstate-elect/communicate/replica/server';

type Sample = readonly [labels: string, value: number];

const label = (name: string, value: string): string => `{${name}="${value.replace(/["\\]/g, '\\$&')}"}`;

const family = (name: string, type: string, help: string, samples: readonly Sample[]): string =>
  [
    `# HELP ${name} ${help}`,
    `# TYPE ${name} ${type}`,
    ...samples.map(([labels, n]) => `${name}${labels} ${n}`),
    '',
  ].join('\n');

const gauge = (name: string, help: string, value: number): string => family(name, 'gauge', help, [['', value]]);

/** A counter that exists before its first event lets Prometheus see that event as an increase. */
const COUNTED: ProcessorEvent['type'][] = [
  'waiting',
  'peer.connected',
  'peer.disconnected',
  'peer.refused',
  'message.dropped',
  'bootstrap.refused',
  'cluster.changed',
];

/** Follows a replica's events, and returns a function that gives its metrics in Prometheus's text format. */
export function collectMetrics(processor: Processor): () => string {
  const { id, replicas } = processor.getSnapshot().context;
  const counts = new Map(COUNTED.map((type) => [type, 0]));
  const peers = new Map(replicas.filter((peer) => peer !== id).map((peer) => [peer, 0]));
  processor.on('*', (event) => {
    const count = counts.get(event.type);
    if (count !== undefined) counts.set(event.type, count + 1);
    if (event.type !== 'peer.connected' && event.type !== 'peer.disconnected') return;
    if (peers.has(event.peer)) peers.set(event.peer, Number(event.type === 'peer.connected'));
  });
  const byLabel = (name: string, values: ReadonlyMap<string, number>): Sample[] =>
    [...values].map(([value, n]) => [label(name, value), n]);
  return () => {
    const { user, system } = process.cpuUsage();
    const { registers } = linkOf(processor).server as ReplicaServer;
    return [
      gauge('xstate_elect_voting', 'Whether this replica votes.', Number(processor.getSnapshot().matches('ready'))),
      gauge('xstate_elect_replicas', 'Replicas in the list.', replicas.length),
      gauge('xstate_elect_quorum', 'Replicas that make a quorum.', quorumOf(replicas.length)),
      gauge('xstate_elect_keys', 'Registers that this replica holds.', registers.size),
      family('xstate_elect_peer_connected', 'gauge', 'Whether a peer can be reached.', byLabel('peer', peers)),
      family('xstate_elect_events_total', 'counter', 'Events of the processor.', byLabel('type', counts)),
      gauge('process_resident_memory_bytes', 'Resident memory.', process.memoryUsage.rss()),
      family('process_cpu_seconds_total', 'counter', 'User and system time.', [['', (user + system) / 1e6]]),
    ].join('');
  };
}

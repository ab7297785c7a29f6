// What every program of the chaos run starts with.
import type { Transport } from '@xstate-elect/communicate';
import type { Processor } from '@xstate-elect/processor';
import { natsTransport } from '../../../../packages/xstate-elect/src/nats';
import { webSocketTransport } from '../../../../packages/xstate-elect/src/node';
import { addressOf, CONFIGURED, ipOf, LEASE, NATS, now, REPLICAS, type Start } from './plan';

export const start: Start = JSON.parse(process.argv[2] as string);

export const transport: Transport = start.nats
  ? natsTransport({ servers: `nats://${ipOf(NATS)}:4222` })
  : webSocketTransport({ secret: process.env.XSTATE_ELECT_SECRET });

export const joining = { join: REPLICAS.map(addressOf), transport };

/** A listed cluster keeps its first list in its settings, however the list has changed since. */
export const cluster = start.join
  ? joining
  : { replicas: Object.fromEntries(CONFIGURED.map((id) => [id, addressOf(id)])), transport };

export function logEvents(processor: Processor): void {
  const log = (event: object): void => console.error((now() - start.began).toFixed(), JSON.stringify(event));
  log({ type: 'started', id: processor.getSnapshot().context.id });
  processor.on('*', (event) => event.type.startsWith('leadership.') || log(event));
  // This tells a machine that is short of CPU from a fault of the cluster.
  let last = now();
  setInterval(() => {
    if (now() - last > LEASE / 4) log({ type: 'stalled', ms: Math.round(now() - last) });
    last = now();
  }, 100);
}

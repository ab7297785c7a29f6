import { check, quote } from '@xstate-elect/communicate';
import { startProcessor } from '@xstate-elect/leadership';
import { type Processor, stopProcessor } from '@xstate-elect/processor';
import { fileStorage } from '@xstate-elect/storage';
import { connection, readCluster } from '../cluster';
import { failureOf } from '../failure';
import { importInspector, inspectorFor } from '../inspect/inspector';
import { type Relay, startRelay } from '../inspect/relay';
import { listen } from '../listen';
import { log, print } from '../output';
import { endpoints } from './endpoints';
import { createHttpServer, listenAddress } from './http-server';
import type { ServeOptions } from './options';

/** Whoever can reach the port can have messages dropped, and must not be able to fill the disk with the log. */
const DROPS_LOGGED_A_SECOND = 10;

function logEvents(processor: Processor, options: ServeOptions): void {
  const { id } = options;
  let drops = { second: 0, count: 0 };
  processor.on('*', (event) => {
    // These two end the command, whose last line gives the reason.
    if (event.type === 'failed' || event.type === 'halted') return;
    if (event.type === 'message.dropped') {
      const second = Math.floor(performance.now() / 1000);
      drops = { second, count: drops.second === second ? drops.count + 1 : 1 };
      if (drops.count > DROPS_LOGGED_A_SECOND) return;
    }
    log(options, event);
    if (event.type !== 'ready') return;
    print(options, { ...event, id }, `ready: replica ${quote(id)} votes in cluster ${event.cluster}`);
  });
}

export async function serve(options: ServeOptions, stopped: Promise<unknown>): Promise<void> {
  const { id, data, bootstrap, forgetAfter } = options;
  const replicas = readCluster(options);
  const own = replicas.get(id);
  check(own !== undefined, `the id ${quote(id)} is not in the cluster list: ${[...replicas.keys()].join(', ')}`);
  const server = createHttpServer(options);
  const address = listenAddress(options, own);
  const shared = await connection(options, server);
  const storage = data === undefined ? undefined : fileStorage(data);
  let relay: Relay | undefined;
  let processor: Processor | undefined;
  try {
    if (options.inspect) await importInspector();
    // The port comes first, so that a second copy of a replica touches neither its data nor its peers.
    if (address) await listen(server, address, stopped);
    if (address && !server.listening) return;
    relay = options.inspect ? await startRelay() : undefined;
    const inspect = relay && (await inspectorFor(id, relay.url));
    processor = startProcessor({ ...shared, id, storage, bootstrap, inspect, ...(forgetAfter && { forgetAfter }) });
    logEvents(processor, options);
    server.on('request', endpoints(processor));
    server.on('error', ({ message }) => log(options, { type: 'message.dropped', from: id, reason: message }));
    await Promise.race([stopped, failureOf(processor)]);
  } finally {
    if (processor) await stopProcessor(processor);
    server.close().closeAllConnections();
    relay?.close();
  }
}

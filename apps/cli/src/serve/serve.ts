import { startProcessor } from '@xstate-elect/leadership';
import { DEFAULT_VOTERS, type Processor, stopProcessor } from '@xstate-elect/processor';
import { fileStorage } from '@xstate-elect/storage';
import { connection } from '../cluster';
import { failureOf } from '../failure';
import { importInspector, inspectorFor } from '../inspect/inspector';
import { type Relay, startRelay } from '../inspect/relay';
import { listen } from '../listen';
import { log } from '../output';
import { newProcessId } from '../process-id';
import { endpoints } from './endpoints';
import { createHttpServer, listenAddress } from './http-server';
import type { ServeOptions } from './options';
import { ownAddress } from './own-address';
import { logEvents, reportStanding } from './report';
import { Standing } from './standing';

export async function serve(options: ServeOptions, stopped: Promise<unknown>): Promise<void> {
  const { data, bootstrap, voters = DEFAULT_VOTERS } = options;
  const own = ownAddress(options);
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
    const id = options.id ?? storage?.storedId?.() ?? newProcessId();
    relay = options.inspect ? await startRelay() : undefined;
    const inspect = relay && (await inspectorFor(id, relay.url));
    const seat = 'join' in shared ? { address: own, voters } : { bootstrap };
    processor = startProcessor({ ...shared, ...seat, id, storage, inspect });
    logEvents(processor, options);
    const standing = new Standing(processor, voters, reportStanding(processor, options));
    server.on('request', endpoints(processor, standing));
    server.on('error', ({ message }) => log(options, { type: 'message.dropped', from: id, reason: message }));
    await Promise.race([stopped, failureOf(processor)]);
  } finally {
    if (processor) await stopProcessor(processor);
    server.close().closeAllConnections();
    relay?.close();
  }
}

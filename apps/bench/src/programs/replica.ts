import { statSync } from 'node:fs';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Log, startProcessor, whenReady } from '../../../../packages/xstate-elect/src/index';
import { fileStorage, webSocketTransport } from '../../../../packages/xstate-elect/src/node';
import type { OwnReplica } from '../clients/contender';
import { joinCluster, putReleased } from '../clients/ours';
import { expose } from '../harness/rpc';

const delays = monitorEventLoopDelay({ resolution: 1 });
let log: Log;
let logFile: string;
/** The register of the last election, as it was last stored. */
let election: unknown;

const methods = {
  async start(ports: number[], asReplica: OwnReplica): Promise<void> {
    logFile = join(asReplica.directory, 'replica.log');
    await joinCluster(ports, asReplica, {
      open(id, events) {
        log = fileStorage(asReplica.directory).open(id, events);
        return {
          close: () => log.close(),
          put(key, value, durable) {
            if (key.startsWith('election:')) election = value;
            log.put(key, value, durable);
          },
        };
      },
    });
  },
  /** Becomes a spare of the cluster that has these ports. */
  async join(id: string, port: number, ports: number[], directory: string): Promise<void> {
    const [address, ...join] = [port, ...ports].map((one) => `ws://127.0.0.1:${one}`);
    await whenReady(
      startProcessor({ id, join, address, transport: webSocketTransport(), storage: fileStorage(directory) }),
    );
  },
  /** Stores the last election under that many more keys. The replica has them once it has restarted. */
  async repeatElection(count: number): Promise<void> {
    await sleep(100);
    for (let first = 0; first < count; first += 1000) {
      for (let key = first + 1; key < first + 1000; key++) log.put(`election:job-${key}`, election, () => {});
      await new Promise<void>((durable) => log.put(`election:job-${first}`, election, durable));
    }
  },
  /** Stores the same few keys again and again, until the log is full and a new file has replaced it. */
  async rewriteLog(): Promise<void> {
    const { ino } = statSync(logFile);
    while (statSync(logFile).ino === ino) await putReleased(log, 1000);
  },
  async beginTiming(): Promise<void> {
    delays.reset();
    delays.enable();
    // The monitor's first tick only notes the time.
    await sleep(5);
  },
  /** The longest turn of the event loop since `beginTiming`, in milliseconds. */
  async endTiming(): Promise<number> {
    await sleep(5);
    delays.disable();
    return delays.max / 1e6;
  },
};

export type ReplicaMethods = typeof methods;
expose(methods);

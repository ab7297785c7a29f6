import { statSync } from 'node:fs';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Log } from '../../../../packages/xstate-elect/src/index';
import { fileStorage } from '../../../../packages/xstate-elect/src/node';
import type { OwnReplica } from '../clients/contender';
import { joinCluster, putReleased } from '../clients/ours';
import { expose } from '../harness/rpc';

const delays = monitorEventLoopDelay({ resolution: 1 });
let log: Log;
let logFile: string;

const methods = {
  async start(ports: number[], asReplica: OwnReplica): Promise<void> {
    logFile = join(asReplica.directory, 'replica.log');
    await joinCluster(ports, asReplica, {
      open(id, events) {
        log = fileStorage(asReplica.directory).open(id, events);
        return log;
      },
    });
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

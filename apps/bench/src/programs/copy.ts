import { shardPool } from '@xstate-elect/cluster-actors/names';
import {
  type Entities,
  type NameHolder,
  type Processor,
  startEntities,
  stopProcessor,
  watchNames,
} from '../../../../packages/xstate-elect/src/index';
import * as work from '../clients/asking';
import { type Counters, counterMachine, ourCounters, restateCounters } from '../clients/counters';
import { joinCluster } from '../clients/ours';
import { inFlight } from '../clients/workloads';
import { expose } from '../harness/rpc';

// One copy of an app with counters. It hosts them, or sends them events, or both.

const KIND = 'counter';

let processor: Processor;
let entities: Entities<typeof counterMachine>;
let counters: Counters;
let holders: readonly NameHolder[] = [];
let endBusy: () => Promise<work.Waits>;

const methods = {
  useRestate(port: number): void {
    counters = restateCounters(port);
  },
  create: async (ids: string[]) =>
    void (await inFlight(ids.length, async (at) => counters.create?.(ids[at] as string))),
  latencies: (id: string, duration: number) => work.latencies(counters, id, duration),
  rate: (ids: string[], duration: number) => work.rate(counters, ids, duration),
  /** One event for each, with up to 1,000 in flight. */
  addToEach: (ids: string[]) => inFlight(ids.length, (at) => counters.add(ids[at] as string), 1000),
  beginBusy(ids: string[], period: number): void {
    endBusy = work.keepBusy(counters, ids, period);
  },
  endBusy: () => endBusy(),

  // The rest is for our own processors only.

  async connect(ports: readonly number[]): Promise<void> {
    processor = await joinCluster(ports);
  },
  start(options: { host?: boolean; shards?: number; lease?: number; idle?: number }): void {
    entities = startEntities(processor, { kind: KIND, machine: counterMachine, ...options });
    counters = ourCounters(entities);
  },
  async stop(): Promise<void> {
    await entities.stop();
    await stopProcessor(processor);
  },
  watchShards(): void {
    watchNames(processor, { pool: shardPool({ key: KIND, isSingleton: false }) }, (now) => {
      holders = now ?? [];
    });
  },
  /** Who holds each shard, as this copy last heard. */
  holders: () => holders,
};

export type CopyMethods = typeof methods;
expose(methods);

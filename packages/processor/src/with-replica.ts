import { BATCH, batchSpace, type Space } from '@xstate-elect/communicate';
import { clusterSpace, ReplicaServer, SUCCESSION, successionSpace, Upkeep } from '@xstate-elect/replica';
import { createProcessorMachine, type ProcessorMachine } from './processor';

/** A processor that can be a replica or a guest, and knows these registers by the names of their spaces. */
export const processorMachineWith = (spaces: Readonly<Record<string, Space>>): ProcessorMachine =>
  createProcessorMachine({
    spaces: new Map<string, Space>([
      ...Object.entries(spaces),
      ['cluster', clusterSpace],
      [BATCH, batchSpace],
      [SUCCESSION, successionSpace],
    ]),
    createReplica: (owner) => new ReplicaServer(owner),
    createUpkeep: (owner) => new Upkeep(owner),
  });

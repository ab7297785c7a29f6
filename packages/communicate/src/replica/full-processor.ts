import { createProcessorMachine, type ProcessorMachine } from '../processor';
import type { Space } from '../space';
import { clusterSpace } from './membership';
import { ReplicaServer } from './server';

/** A processor that can be a replica or a guest, and knows these registers by the names of their spaces. */
export const processorMachineWith = (spaces: Readonly<Record<string, Space>>): ProcessorMachine =>
  createProcessorMachine({
    spaces: new Map<string, Space>([...Object.entries(spaces), ['cluster', clusterSpace]]),
    createServer: (link) => new ReplicaServer(link),
  });

import { CHECKPOINT, checkpointSpace } from '@xstate-elect/checkpoint';
import {
  type DatabaseProcessorOptions,
  type JoinProcessorOptions,
  launch,
  type ProcessorMachine,
  type ProcessorOptions,
  processorMachineWith,
} from '@xstate-elect/processor';
import type { Actor } from 'xstate';
import { spaces } from './spaces';

/** Its input is `startProcessor`'s options. Give it a `systemId`, and other machines can name it by that. */
export const processorMachine: ProcessorMachine = processorMachineWith({ ...spaces, [CHECKPOINT]: checkpointSpace });

/** Returns a started processor at once. Calls that are made before the cluster is up wait for it. */
export const startProcessor = (
  options: ProcessorOptions | JoinProcessorOptions | DatabaseProcessorOptions,
): Actor<ProcessorMachine> => launch(processorMachine, options);

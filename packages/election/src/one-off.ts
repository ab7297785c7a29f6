import {
  type Attached,
  checkTimeout,
  type ProcessorRef,
  type Scope,
  scopeFor,
  warnOfUnknown,
} from '@xstate-elect/communicate';
import { type ProcessorOrId, processorRef } from '@xstate-elect/processor';

// What the calls that happen once, `elect` and `getName`, have in common.

export interface OneOffInput {
  /** The processor's actor, its system id, or the `id` that it was started with. */
  readonly processor: ProcessorOrId;
  /** How long to wait for quorums, in all. 10 seconds by default. */
  readonly timeout?: number;
}

export interface OneOff extends ProcessorRef {
  readonly timeout: number | null;
  readonly attached: Attached | null;
}

export function beginOneOff(machine: string, input: OneOffInput, ownOptions: readonly string[]): OneOff {
  warnOfUnknown(machine, input, ['processor', ...ownOptions, 'timeout']);
  return { timeout: checkTimeout(input.timeout), ...processorRef(input.processor), attached: null };
}

export function scopeOf({ attached, timeout }: OneOff, space: string, key: string): Scope {
  const deadline = timeout === null ? null : (attached as Attached).at.mono + timeout;
  return Object.assign(scopeFor(attached as Attached, space, key), { deadline });
}

/** A call ends with its processor. */
export const onProcessorEnd = {
  'processor.missing': '.failed',
  'processor.stopping': '.failed',
  'processor.stopped': '.failed',
} as const;

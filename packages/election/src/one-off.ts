import type { ProcessorOrId } from '@xstate-elect/communicate';
import { type AttachEvent, type Attached, addressOf, checkTimeout, type Scope } from '@xstate-elect/communicate';

// What the calls that happen once, `elect` and `getName`, have in common.

export interface OneOffInput {
  /** The processor's actor, its system id, or the `id` that it was started with. */
  readonly processor: ProcessorOrId;
  /** How long to wait for quorums, in all. 10 seconds by default. */
  readonly timeout?: number;
}

export interface OneOff {
  readonly processor: string;
  readonly timeout: number | null;
  readonly attached: Attached | null;
}

export const beginOneOff = ({ processor, timeout }: OneOffInput): OneOff => ({
  timeout: checkTimeout(timeout),
  processor: addressOf(processor),
  attached: null,
});

export function attachedIn(event: AttachEvent): Attached {
  const { type: _, ...attached } = event as Extract<AttachEvent, Attached>;
  return attached;
}

export function scopeOf({ attached, timeout }: OneOff, space: string, key: string): Scope {
  const { processor, n, protocol, ticket, at } = attached as Attached;
  return { processor, n, protocol, ticket, space, key, deadline: timeout === null ? null : at.mono + timeout };
}

/** A call ends with its processor. */
export const onProcessorEnd = {
  'processor.missing': '.failed',
  'processor.stopping': '.failed',
  'processor.stopped': '.failed',
} as const;

import { once } from 'node:events';
import { checkDuration, checkKey, clusterScope, communicateMachine, extend, LIMITS } from '@xstate-elect/communicate';
import { type LockOptions, type Term, withLock } from '@xstate-elect/leadership';
import { type Processor, runCall, runtimeOf } from '@xstate-elect/processor';

/** Connecting and asking take some six round trips, which on the slowest link that is allowed is under this. */
const TIME_TO_CONNECT = 12_000;

/** `withLock` for a processor that has only just started. However short the wait, it first has time to connect. */
export async function lockOnce(
  processor: Processor,
  options: LockOptions & { readonly wait: number; readonly signal: AbortSignal },
  section: (term: Term) => Promise<void>,
): Promise<void> {
  const { key, wait, atLeast = 0, signal } = options;
  checkKey('key', key);
  checkDuration('--wait', wait, 0, LIMITS.timeout);
  checkDuration('--at-least', atLeast, 0, LIMITS.longestRest);
  signal.throwIfAborted();
  const began = performance.now();
  const timeout = Math.max(wait, TIME_TO_CONNECT);
  const scope = extend(clusterScope(runtimeOf(processor)), { timeout });
  const ping = runCall(processor, communicateMachine, 'ping', { scope, body: { op: 'ping' } });
  await Promise.race([ping, once(signal, 'abort')]);
  await withLock(processor, { ...options, wait: Math.max(0, Math.round(wait - (performance.now() - began))) }, section);
}

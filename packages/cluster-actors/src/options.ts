import {
  check,
  checkDuration,
  checkKey,
  checkSignal,
  InvalidInputError,
  warnOfUnknown,
} from '@xstate-elect/communicate';
import type { AnyEventObject, AnyStateMachine, Snapshot } from 'xstate';
import { exactJson } from './json';
import { ACTOR_LIMITS } from './limits';

export interface VersionOptions {
  /** Raise it when stored state needs converting, or older code must leave it alone. 1 by default. */
  readonly version?: number;
  /** Converts a persisted snapshot of an older version. Without it, that is restored as it is. */
  migrate?(persisted: Snapshot<unknown> & { value: unknown; context: unknown }, fromVersion: number): object;
}

/** A user's machine, and what to do about its older states. */
export interface Definition extends VersionOptions {
  readonly machine: AnyStateMachine;
  readonly version: number;
}

export interface AskOptions {
  /** How long to wait until the step is stored. 10 seconds by default. */
  readonly timeout?: number;
  /** Stops waiting. The event may still be applied. */
  readonly signal?: AbortSignal;
  /** Two asks with one id, from any copies and within ten minutes, apply once. */
  readonly id?: string;
}

export const DEFAULT_TIMEOUT = 10_000;

export function checkName(what: string, name: unknown, limit: number = ACTOR_LIMITS.nameLength): string {
  if (typeof name === 'number')
    throw new InvalidInputError(`the ${what} must be non-empty text, not the number ${name}`);
  return checkKey(what, name, limit);
}

export function checkDefinition(machine: AnyStateMachine, { version = 1, migrate }: VersionOptions): Definition {
  check(typeof machine?.resolveState === 'function', 'the machine must be a state machine, as createMachine returns');
  check(Number.isSafeInteger(version) && version >= 1, 'the version must be a whole number from 1');
  check(migrate === undefined || typeof migrate === 'function', 'migrate must be a function');
  return { machine, version, migrate };
}

export function checkHost(host: unknown = true): boolean {
  check(typeof host === 'boolean', 'host must be true or false');
  return host;
}

export function checkAskOptions(call: string, options: AskOptions | undefined): AskOptions {
  check(options === undefined || (typeof options === 'object' && options !== null), 'the options must be an object');
  const { timeout = DEFAULT_TIMEOUT, signal, id } = options ?? {};
  warnOfUnknown(call, options, ['timeout', 'signal', 'id']);
  checkSignal(signal);
  if (id !== undefined) checkName("ask's id", id, ACTOR_LIMITS.askIdLength);
  return { timeout: checkDuration('timeout', timeout, 0, ACTOR_LIMITS.timeout), signal, id };
}

/** The event as JSON text. */
export function checkEvent(event: AnyEventObject): string {
  check(typeof event?.type === 'string', 'an event must be an object with a type');
  // XState would take one of these for the end of a child, a timer, or an order to stop.
  check(!event.type.startsWith('xstate.'), 'the type of an event must not start with "xstate."');
  return exactJson('the event', event, ACTOR_LIMITS.eventLength);
}

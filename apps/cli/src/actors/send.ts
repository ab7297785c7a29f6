import { setTimeout as sleep } from 'node:timers/promises';
import {
  checkAskOptions,
  DEFAULT_TIMEOUT,
  describe,
  OutcomeUnknownError,
  readHost,
  requestOnce,
} from '@xstate-elect/cluster-actors/tools/index';
import { asError, RefusedError } from '@xstate-elect/communicate';
import { type Processor, runtimeOf } from '@xstate-elect/processor';
import { asGuest } from '../guest';
import { readEvent } from './event';
import type { SendOptions } from './options';
import { checkKnown, printState, type Target, targetOf, unknown } from './target';

const PAUSE = 200;

/** The event leaves only once there is a host. Until then a failure is sure to have changed nothing. */
async function awaitHost(guest: Processor, { address, id }: Target, timeout: number): Promise<void> {
  const began = performance.now();
  let isKnown = false;
  while ((await readHost(guest, address, id, timeout)) === undefined) {
    isKnown ||= await checkKnown(guest, address, timeout);
    if (performance.now() - began >= timeout) {
      const cause = isKnown ? `no copy hosts ${describe(address, id)}` : unknown(address);
      throw new RefusedError(`${cause}, so the event was not sent`);
    }
    await sleep(PAUSE);
  }
}

export async function send(key: string, given: string, options: SendOptions): Promise<void> {
  const target = targetOf(key, options);
  const { timeout = DEFAULT_TIMEOUT, id } = checkAskOptions('send', { timeout: options.timeout, id: options.id });
  const event = await readEvent(given);
  await asGuest(options, async (guest) => {
    await awaitHost(guest, target, timeout);
    const request = { op: 'ask', id: target.id, event } as const;
    const stored = await requestOnce(guest, target.address, request, { timeout, id }).catch((error) => {
      if (error instanceof RefusedError && !runtimeOf(guest).ended) throw error;
      throw new OutcomeUnknownError(`the event may or may not be applied: ${asError(error).message}`);
    });
    printState(options, key, stored, false);
  });
}

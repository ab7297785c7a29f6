import { setTimeout as sleep } from 'node:timers/promises';
import {
  checkAskOptions,
  DEFAULT_TIMEOUT,
  describe,
  look,
  OutcomeUnknownError,
  readHost,
  requestOnce,
  type Stored,
} from '@xstate-elect/cluster-actors/tools/index';
import { quote } from '@xstate-elect/communicate';
import type { Processor } from '@xstate-elect/processor';
import { EXIT } from '../exit';
import { asGuest } from '../guest';
import { note } from '../output';
import type { ActorOptions } from './options';
import { checkKnown, printState, type Target, targetOf, unknown } from './target';

/** How often it checks, while it waits for an answer, that there still is a host. */
const PAUSE = 500;

/** The host's answer, or in words why there is none. */
async function askHost(guest: Processor, { address, id }: Target, timeout: number): Promise<Stored | string> {
  const over = new AbortController();
  const { signal } = over;
  let host = await readHost(guest, address, id, timeout);
  async function whenUnhosted(): Promise<string> {
    while (host !== undefined) {
      await sleep(PAUSE, undefined, { signal });
      host = await readHost(guest, address, id, timeout);
    }
    return 'no copy hosts it';
  }
  if (host === undefined) return whenUnhosted();
  try {
    return await Promise.race([requestOnce(guest, address, { op: 'read', id }, { timeout, signal }), whenUnhosted()]);
  } catch (error) {
    if (error instanceof OutcomeUnknownError) return `its host ${quote(host)} does not answer`;
    throw error;
  } finally {
    over.abort();
  }
}

export async function show(key: string, options: ActorOptions): Promise<void> {
  const target = targetOf(key, options);
  const { address, id } = target;
  const { timeout = DEFAULT_TIMEOUT } = checkAskOptions('show', { timeout: options.timeout });
  await asGuest(options, async (guest) => {
    const answer = await askHost(guest, target, timeout);
    const isStale = typeof answer === 'string';
    const stored = isStale ? await look(guest, address, id, timeout) : answer;
    const who = describe(address, id);
    if (stored.snapshot !== null) {
      if (isStale) note(`warning: this state of ${who} may be stale: ${answer}`);
      return printState(options, key, stored, isStale);
    }
    const isKnown = !isStale || (await checkKnown(guest, address, timeout));
    const caveat = isStale ? `, but that may be stale: ${answer}` : '';
    note(`error: ${isKnown ? `nothing is stored for ${who}${caveat}` : unknown(address)}`);
    process.exitCode = EXIT.absent;
  });
}

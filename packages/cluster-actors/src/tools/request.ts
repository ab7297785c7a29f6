import { ElectError } from '@xstate-elect/communicate';
import { type Processor, runtimeOf } from '@xstate-elect/processor';
import { NOTHING } from '../host/record';
import type { Address } from '../names';
import type { AskOptions } from '../options';
import { type Request, Sender } from '../sender/sender';
import type { Stored } from './look';

/** Makes one request of an actor's host, through a sender of its own. */
export async function requestOnce(
  processor: Processor,
  address: Address,
  request: Request,
  options: AskOptions,
): Promise<Stored> {
  const sender = new Sender(runtimeOf(processor), address);
  try {
    sender.start();
    return (await sender.call(request, options)) ?? NOTHING;
  } finally {
    sender.close(new ElectError('its one request is over'));
  }
}

import type { Transport, TransportCommand, TransportEvent, TransportInput } from '@xstate-elect/communicate';
import { fromCallback } from 'xstate';

export type Notify = (event: TransportEvent) => void;

export interface Running {
  send(command: TransportCommand): void;
  stop(): void;
}

/**
 * Actor logic for a transport. Its options stay in the closure of `start`, out of the inspector's sight.
 * An error that `start` throws becomes a `failed` event.
 */
export const defineTransport = (start: (input: TransportInput, notify: Notify) => Running): Transport =>
  fromCallback<TransportCommand, TransportInput>(({ input, sendBack, receive }) => {
    let stopped = false;
    try {
      const running = start(input, (event) => stopped || sendBack(event));
      receive((command) => running.send(command));
      return () => {
        stopped = true;
        running.stop();
      };
    } catch (error) {
      sendBack({ type: 'failed', error });
      return undefined;
    }
  });

import type {
  ListCommand,
  Peer,
  Transport,
  TransportCommand,
  TransportEvent,
  TransportInput,
} from '@xstate-elect/communicate';
import { fromCallback } from 'xstate';

export type Notify = (event: TransportEvent) => void;

export interface Running {
  send(command: TransportCommand): void;
  stop(): void;
}

export interface Following extends Running {
  setPeers(peers: readonly Peer[]): void;
  find(): void;
}

type Start<Started> = (input: TransportInput, notify: Notify) => Started;

/**
 * Actor logic for a transport. Its options stay in the closure of `start`, out of the inspector's sight.
 * An error that `start` throws becomes a `failed` event.
 */
export const defineTransport = (start: Start<Running & Partial<Following>>): Transport =>
  fromCallback<TransportCommand | ListCommand, TransportInput>(({ input, sendBack, receive }) => {
    let stopped = false;
    try {
      const running = start(input, (event) => stopped || sendBack(event));
      receive((command) => {
        if (command.type === 'peers') running.setPeers?.(command.peers);
        else if (command.type === 'find') running.find?.();
        else running.send(command);
      });
      return () => {
        stopped = true;
        running.stop();
      };
    } catch (error) {
      sendBack({ type: 'failed', error });
      return undefined;
    }
  });

/** The same, for a transport that follows the replica list as it changes. */
export const defineFollowingTransport = (start: Start<Following>): Transport =>
  Object.assign(defineTransport(start), { followsList: true });

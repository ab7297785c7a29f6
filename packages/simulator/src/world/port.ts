import type {
  Found,
  ListCommand,
  Message,
  Transport,
  TransportCommand,
  TransportEvent,
  TransportInput,
} from '@xstate-elect/communicate';
import { fromCallback } from 'xstate';

export interface PortOwner {
  post(to: string, message: Message): void;
  find(answer: (found: Found) => void): void;
  /** Has the host take the event, in its turn. */
  notify(event: TransportEvent): void;
}

/** The transport of one life of a host. Like a real one, it reaches only its peers and those it has heard from. */
export class Port {
  readonly transport: Transport;
  peers: readonly string[] = [];
  readonly #heard = new Set<string>();
  #sendBack: ((event: TransportEvent) => void) | undefined;

  constructor(owner: PortOwner, followsList: boolean) {
    const logic = fromCallback<TransportCommand | ListCommand, TransportInput>(({ input, sendBack, receive }) => {
      this.#sendBack = sendBack;
      this.peers = input.replicas;
      receive((command) => {
        if (command.type === 'send') {
          for (const peer of command.to) if (this.#reaches(peer)) owner.post(peer, command.message as Message);
        } else if (command.type === 'peers') this.peers = command.peers.map(({ id }) => id);
        else owner.find((found) => owner.notify({ type: 'found', ...found }));
      });
    });
    this.transport = Object.assign(logic, { followsList });
  }

  take(event: TransportEvent): void {
    if (event.type === 'received') this.#heard.add(event.from);
    this.#sendBack?.(event);
  }

  #reaches(peer: string): boolean {
    return this.#heard.has(peer) || this.peers.includes(peer);
  }
}

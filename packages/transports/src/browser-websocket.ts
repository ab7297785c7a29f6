import { check, oneLine, quote, type Transport, TransportError, warnOfUnknown } from '@xstate-elect/communicate';
import { afterTask } from '@xstate-elect/event-loop';
import { defineTransport } from './define';
import { Channel, SUBPROTOCOL } from './websocket/channel';
import { Mesh } from './websocket/mesh';
import { checkDialOptions, type DialOptions, readAddresses } from './websocket/settings';

export type WebSocketTransportOptions = DialOptions;

class BrowserChannel extends Channel {
  readonly #socket: WebSocket;

  constructor(address: URL) {
    super();
    this.#socket = new WebSocket(address, SUBPROTOCOL);
    this.#socket.onopen = () => this.onOpen();
    this.#socket.onmessage = ({ data }) => this.onText(String(data));
    this.#socket.onclose = () => this.cut();
  }

  get queued(): number {
    return this.#socket.bufferedAmount;
  }

  send(text: string): void {
    this.#socket.send(text);
  }

  protected shut(): void {
    this.#socket.close();
  }
}

/** Lets a page or a worker take part in a cluster of servers, as a guest. */
export function webSocketTransport(options: WebSocketTransportOptions = {}): Transport {
  warnOfUnknown('webSocketTransport', options, ['secret', 'heartbeat']);
  const { secret, heartbeat } = checkDialOptions(options);
  return defineTransport((input, notify) => {
    const { id } = input;
    const addresses = readAddresses(input);
    check(!addresses.has(id), `a page cannot listen, so it cannot be the replica ${quote(id)}: leave its id out`);
    check(!secret || !!crypto.subtle, 'a secret needs WebCrypto, which a page has only on https or localhost');
    const connect = (address: URL): Channel => new BrowserChannel(address);
    const mesh = new Mesh({ id, addresses, secret, heartbeat, notify, connect, defer: afterTask });
    try {
      mesh.dial();
    } catch (error) {
      mesh.stop();
      throw new TransportError(`cannot open a WebSocket: ${oneLine((error as Error).message)}`);
    }
    return mesh;
  });
}

import { check, quote, type Transport, TransportError, warnOfUnknown } from '@xstate-elect/communicate';
import { afterTask } from '@xstate-elect/event-loop';
import { defineFollowingTransport } from './define';
import { Channel, cannotOpen, SUBPROTOCOL } from './websocket/channel';
import { Mesh } from './websocket/mesh';
import { checkDialOptions, type DialOptions, readPlaces } from './websocket/settings';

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
  return defineFollowingTransport((input, notify) => {
    const { id } = input;
    check(input.address === undefined, 'a page cannot listen, so it can have no address: leave that out');
    const { address, peers, join } = readPlaces(input);
    check(address === undefined, `a page cannot listen, so it cannot be the replica ${quote(id)}: leave its id out`);
    check(!secret || !!crypto.subtle, 'a secret needs WebCrypto, which a page has only on https or localhost');
    const connect = (url: URL): Channel => new BrowserChannel(url);
    // A page cannot look up a name, so it meets whoever the browser connects it to.
    const resolve = async (url: URL) => [{ address: url.href, connect: () => connect(url) }];
    const mesh = new Mesh({ id, address, peers, join, secret, heartbeat, notify, connect, resolve, defer: afterTask });
    try {
      mesh.dial();
    } catch (error) {
      mesh.stop();
      throw new TransportError(cannotOpen(error as Error).reason);
    }
    return mesh;
  });
}

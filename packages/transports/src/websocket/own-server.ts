import { createServer, type RequestListener, type Server } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import type { SecureContextOptions } from 'node:tls';
import { TRANSPORT_LIMITS } from '../limits';

const { handshakes, handshakeBytes, handshakeTime } = TRANSPORT_LIMITS;

const send426: RequestListener = (_, response) => {
  response.writeHead(426, { connection: 'close', 'content-type': 'text/plain' });
  response.end('This is an xstate-elect replica. It speaks WebSocket only.\n');
};

/** The server of a replica that was given none. It bounds the connections that have yet to become WebSockets. */
export class OwnServer {
  readonly server: Server;
  /** By remote address, which a TLS socket shares with the TCP socket under it. */
  readonly #waiting = new Map<string, { socket: Socket; timer: NodeJS.Timeout }>();

  constructor(tls: SecureContextOptions | undefined) {
    // Room for a browser's cookies.
    const options = { maxHeaderSize: 2 * handshakeBytes };
    this.server = tls ? createSecureServer({ ...tls, ...options }, send426) : createServer(options, send426);
    this.server.on('connection', (socket) => {
      const source = sourceOf(socket);
      const [oldest] = this.#waiting.keys();
      if (oldest !== undefined && this.#waiting.size >= handshakes) this.#forget(oldest)?.destroy();
      this.#forget(source)?.destroy();
      this.#waiting.set(source, { socket, timer: setTimeout(() => socket.destroy(), handshakeTime) });
      socket.once('close', () => this.#waiting.get(source)?.socket === socket && this.#forget(source));
    });
  }

  upgraded(socket: Duplex): void {
    this.#forget(sourceOf(socket));
  }

  close(): void {
    this.server.close();
    for (const source of [...this.#waiting.keys()]) this.#forget(source)?.destroy();
  }

  #forget(source: string): Socket | undefined {
    const { socket, timer } = this.#waiting.get(source) ?? {};
    clearTimeout(timer);
    this.#waiting.delete(source);
    return socket;
  }
}

export const sourceOf = (socket: Duplex): string =>
  `${(socket as Socket).remoteAddress}:${(socket as Socket).remotePort}`;

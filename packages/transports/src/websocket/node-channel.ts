import type { Duplex } from 'node:stream';
import type { SecureContextOptions } from 'node:tls';
import { WebSocket } from 'ws';
import { TOO_LARGE } from '../frames';
import { isCertificateError } from '../helpers';
import { TRANSPORT_LIMITS } from '../limits';
import { Channel, type Failure, SUBPROTOCOL } from './channel';

export const SOCKET_OPTIONS = {
  maxPayload: TRANSPORT_LIMITS.frameBytes,
  perMessageDeflate: false,
  // We answer pings ourselves, so that the limit on queued bytes holds for the answers too.
  autoPong: false,
} as const;

const HANDSHAKE_TOO_LARGE = `more than the limit of ${TRANSPORT_LIMITS.handshakeBytes} bytes before the handshake`;

/** These mean that the peer is down or restarting, which is not reported. */
const ORDINARY = /^E(CONNREFUSED|CONNRESET|PIPE|TIMEDOUT|HOSTUNREACH|NETUNREACH)$/;

function explain({ code = '', message }: NodeJS.ErrnoException): Failure | undefined {
  if (ORDINARY.test(code)) return undefined;
  if (code === 'WS_ERR_UNSUPPORTED_MESSAGE_LENGTH') return { reason: TOO_LARGE };
  if (isCertificateError({ code })) {
    return { reason: `its certificate is not trusted: ${message}`, refusal: true };
  }
  return { reason: `the connection failed: ${message.trim()}` };
}

export class NodeChannel extends Channel {
  readonly #socket: WebSocket;
  #stopMetering: (() => void) | undefined;

  constructor(socket: WebSocket) {
    super();
    this.#socket = socket;
    socket.on('open', () => this.onOpen());
    socket.on('message', (data) => this.onText(data.toString()));
    socket.on('ping', (data) => this.queued < TRANSPORT_LIMITS.handshakeBytes && socket.pong(data));
    socket.on('error', (error) => this.cut(explain(error)));
    socket.on('close', () => this.cut());
  }

  get queued(): number {
    return this.#socket.bufferedAmount;
  }

  send(text: string): void {
    this.#socket.send(text);
  }

  /** Counts the bytes of a handshake as they arrive, because `ws` would gather a whole frame first. */
  meter(stream: Duplex): void {
    let bytes = 0;
    const count = (chunk: Buffer): void => {
      bytes += chunk.length;
      if (bytes <= TRANSPORT_LIMITS.handshakeBytes) return;
      this.cut({ reason: HANDSHAKE_TOO_LARGE });
      stream.destroy();
    };
    stream.prependListener('data', count);
    this.#stopMetering = () => stream.off('data', count);
  }

  override trust(): void {
    this.#stopMetering?.();
  }

  protected shut(gently: boolean): void {
    const socket = this.#socket;
    if (!gently || socket.readyState !== WebSocket.OPEN) {
      socket.terminate();
      return;
    }
    const timer = setTimeout(() => socket.terminate(), TRANSPORT_LIMITS.flushTime);
    socket.once('close', () => clearTimeout(timer));
    socket.close(1001);
  }
}

export const connect = (address: URL, tls: SecureContextOptions | undefined): Channel =>
  new NodeChannel(new WebSocket(address, SUBPROTOCOL, { ...tls, ...SOCKET_OPTIONS }));

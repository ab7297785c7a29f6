import type { ClientRequest } from 'node:http';
import type { Duplex } from 'node:stream';
import { checkServerIdentity, type PeerCertificate, type SecureContextOptions } from 'node:tls';
import { type ClientOptions, WebSocket } from 'ws';
import { bareHost } from '../helpers';
import { TRANSPORT_LIMITS } from '../limits';
import { Channel, SUBPROTOCOL } from './channel';
import { explain, explainStatus } from './failures';

export const SOCKET_OPTIONS = {
  maxPayload: TRANSPORT_LIMITS.frameBytes,
  perMessageDeflate: false,
  // We answer pings ourselves, so that the limit on queued bytes holds for the answers too.
  autoPong: false,
} as const;

const HANDSHAKE_TOO_LARGE = `more than the limit of ${TRANSPORT_LIMITS.handshakeBytes} bytes before the handshake`;

export class NodeChannel extends Channel {
  readonly #socket: WebSocket;
  #stopMetering: (() => void) | undefined;

  /** `isPlain` is for a socket that is dialled without TLS. */
  constructor(socket: WebSocket, isPlain = false) {
    super();
    this.#socket = socket;
    let awaitsPlainUpgrade = isPlain;
    socket.on('open', () => {
      awaitsPlainUpgrade = false;
      this.onOpen();
    });
    socket.on('unexpected-response', (_, { statusCode }) => this.cut(explainStatus(statusCode)));
    socket.on('message', (data) => this.onText(data.toString()));
    socket.on('ping', (data) => this.queued < TRANSPORT_LIMITS.handshakeBytes && socket.pong(data));
    socket.on('error', (error) => this.cut(explain(error, awaitsPlainUpgrade)));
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

/** How long each address of a host with several is tried on a retry. Node's 250 ms is too short for a slow link. */
const PATIENT = { autoSelectFamilyAttemptTimeout: 2000 };

export interface ConnectOptions {
  readonly tls: SecureContextOptions | undefined;
  /** A certificate for one of these is good at any address, since none can list the addresses that pods will get. */
  readonly join: readonly URL[];
  readonly isRetry?: boolean;
  /** The URL that the address was resolved from. The server is asked for that host. */
  readonly name?: URL;
}

export function connect(address: URL, { tls, join, isRetry, name }: ConnectOptions): Channel {
  const names = join.filter(({ protocol }) => protocol === 'wss:').map(({ hostname }) => bareHost(hostname));
  const checkIdentity = (host: string, certificate: PeerCertificate): Error | undefined =>
    names.some((other) => !checkServerIdentity(other, certificate))
      ? undefined
      : checkServerIdentity(host, certificate);
  const finishRequest = (request: ClientRequest): void => {
    request.once('socket', (socket) => {
      for (const step of ['connect', 'secureConnect']) socket.once(step, () => channel.onProgress());
    });
    request.end();
  };
  const options = {
    ...(names.length > 0 && { checkServerIdentity: checkIdentity as unknown as ClientOptions['checkServerIdentity'] }),
    ...(name && { headers: { host: name.host }, servername: name.hostname }),
    ...tls,
    ...SOCKET_OPTIONS,
    ...(isRetry && PATIENT),
    finishRequest,
  };
  const channel = new NodeChannel(new WebSocket(address, SUBPROTOCOL, options), address.protocol === 'ws:');
  return channel;
}

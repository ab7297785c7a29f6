import { oneLine } from '@xstate-elect/communicate';

/** Tells our upgrades from the others on a shared HTTP server. */
export const SUBPROTOCOL = 'xstate-elect';

/** Why a connection ended. A `refusal` lasts until someone changes a setting. */
export interface Failure {
  readonly reason: string;
  readonly refusal?: boolean;
  /** The peer is only down or out of reach, so nothing is reported as dropped. */
  readonly unreachable?: boolean;
  /** It is certain that nothing listens at the address. */
  readonly vacant?: boolean;
}

export const NOT_OPENED: Failure = { reason: 'the WebSocket did not open', unreachable: true };
export const CLOSED_EARLY: Failure = { reason: 'it closed the connection during the handshake', unreachable: true };

/** For an address that is not even tried, such as a plain one from a secure page. */
export const cannotOpen = ({ message }: Error): Failure => ({
  reason: `cannot open a WebSocket: ${oneLine(message)}`,
  refusal: true,
});

/** One WebSocket, as Node and browsers both offer it. Whoever holds it sets the handlers. */
export abstract class Channel {
  /** A step of connecting is done: TCP, TLS, or one frame of the handshake. */
  onProgress: () => void = () => {};
  onOpen: () => void = () => {};
  onText: (text: string) => void = () => {};
  /** Called once, as soon as either side ends the connection. Nothing is delivered afterwards. */
  onEnd: (failure?: Failure) => void = () => {};
  ended = false;
  /** In milliseconds, as measured in the handshake. */
  roundTrip = 0;

  /** Bytes that the peer has not taken yet. */
  abstract get queued(): number;
  abstract send(text: string): void;
  /** The peer has proved the secret, so the limit on bytes during the handshake is lifted. */
  trust(): void {}
  protected abstract shut(gently: boolean): void;

  /** Ends it after what is queued has been sent. */
  close(failure?: Failure): void {
    this.#end(true, failure);
  }

  cut(failure?: Failure): void {
    this.#end(false, failure);
  }

  #end(gently: boolean, failure: Failure | undefined): void {
    if (this.ended) return;
    this.ended = true;
    this.onProgress = this.onOpen = this.onText = () => {};
    this.shut(gently);
    this.onEnd(failure);
  }
}

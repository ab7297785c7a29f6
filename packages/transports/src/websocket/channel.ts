/** Tells our upgrades from the others on a shared HTTP server. */
export const SUBPROTOCOL = 'xstate-elect';

/** Why a connection ended, where that is worth telling. A `refusal` will not pass by waiting. */
export interface Trouble {
  readonly reason: string;
  readonly refusal?: boolean;
}

/** One WebSocket, as Node and browsers both offer it. Whoever holds it sets the handlers. */
export abstract class Channel {
  onOpen: () => void = () => {};
  onText: (text: string) => void = () => {};
  /** Called once, as soon as either side ends the connection. Nothing is delivered afterwards. */
  onEnd: (trouble?: Trouble) => void = () => {};
  ended = false;

  /** Bytes that the peer has not taken yet. */
  abstract get queued(): number;
  abstract send(text: string): void;
  /** The peer has proved the secret, so the limits on strangers no longer hold. */
  trust(): void {}
  protected abstract shut(gently: boolean): void;

  /** Ends it after what is queued has been sent. */
  close(trouble?: Trouble): void {
    this.#end(true, trouble);
  }

  cut(trouble?: Trouble): void {
    this.#end(false, trouble);
  }

  #end(gently: boolean, trouble: Trouble | undefined): void {
    if (this.ended) return;
    this.ended = true;
    this.onOpen = this.onText = () => {};
    this.shut(gently);
    this.onEnd(trouble);
  }
}

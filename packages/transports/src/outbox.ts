import type { TransportCommand, TransportEvent } from '@xstate-elect/communicate';
import { TOO_LARGE, writeMessage } from './frames';
import { TRANSPORT_LIMITS } from './limits';

/** A frame takes no more messages once they would bring it past this many characters. */
const BATCH_LENGTH = 256 * 1024;

export interface OutboxHost {
  /** Calls back once the work of this tick is done. */
  defer(flush: () => void): void;
  write(peer: string, frame: string): void;
  notify(event: TransportEvent): void;
}

/** Gathers the messages of one tick into one frame for each peer. */
export class Outbox {
  readonly #host: OutboxHost;
  readonly #batches = new Map<string, { text: string; count: number }>();
  #due = false;

  constructor(host: OutboxHost) {
    this.#host = host;
  }

  post({ to, message }: TransportCommand): void {
    const text = writeMessage(message);
    for (const peer of to) {
      if (text === undefined) this.#host.notify({ type: 'dropped', from: peer, reason: `not sent: ${TOO_LARGE}` });
      else this.#add(peer, text);
    }
    if (this.#due) return;
    this.#due = true;
    this.#host.defer(this.flush);
  }

  readonly flush = (): void => {
    this.#due = false;
    for (const [peer, { text }] of this.#batches) {
      this.#batches.delete(peer);
      this.#host.write(peer, `[${text}]`);
    }
  };

  #add(peer: string, text: string): void {
    const batch = this.#batches.get(peer);
    if (batch && batch.count < TRANSPORT_LIMITS.frameMessages && batch.text.length + text.length < BATCH_LENGTH) {
      batch.text += `,${text}`;
      batch.count++;
      return;
    }
    this.#batches.set(peer, { text, count: 1 });
    if (batch) this.#host.write(peer, `[${batch.text}]`);
  }
}

import { TOO_LARGE } from '../frames';
import { randomHex } from '../helpers';
import { TRANSPORT_LIMITS } from '../limits';

/** A frame as payloads that the server will take, each with the kind that goes in its subject. */
export function* split(frame: Uint8Array, most: number): Iterable<[kind: string, payload: Uint8Array]> {
  if (frame.length <= most) return yield ['frame', frame];
  const name = randomHex(4);
  for (let at = 0; at < frame.length; at += most) {
    yield [`part-${name}-${at}-${frame.length}`, frame.subarray(at, at + most)];
  }
}

interface Unfinished {
  readonly name: string;
  readonly frame: Uint8Array;
  filled: number;
}

const MOST_BYTES = 4 * TRANSPORT_LIMITS.frameBytes;
const MOST_SENDERS = 1024;

/** Joins parts again. NATS keeps a sender's order, so a gap means a loss, and the frame is given up. */
export class Reassembler {
  readonly #bySender = new Map<string, Unfinished>();
  #bytes = 0;

  /** Returns the frame once it is whole, or why it is thrown away. */
  add(from: string, kind: string, payload: Uint8Array): Uint8Array | string | undefined {
    const [, name, offset, size] = /^part-(\w{8})-(\d{1,10})-(\d{1,10})$/.exec(kind) ?? [];
    if (name === undefined) return 'a subject of an unknown kind';
    if (Number(size) > TRANSPORT_LIMITS.frameBytes) return TOO_LARGE;
    if (Number(offset) === 0) this.#begin(from, name, Number(size));
    const unfinished = this.#bySender.get(from);
    if (unfinished?.name !== name) return undefined;
    const { frame, filled } = unfinished;
    if (filled !== Number(offset) || filled + payload.length > frame.length) {
      this.#forget(from);
      return 'a part of a frame is missing';
    }
    frame.set(payload, filled);
    unfinished.filled += payload.length;
    if (unfinished.filled < frame.length) return undefined;
    this.#forget(from);
    return frame;
  }

  #begin(from: string, name: string, size: number): void {
    this.#forget(from);
    for (const oldest of this.#bySender.keys()) {
      if (this.#bytes + size <= MOST_BYTES && this.#bySender.size < MOST_SENDERS) break;
      this.#forget(oldest);
    }
    this.#bySender.set(from, { name, frame: new Uint8Array(size), filled: 0 });
    this.#bytes += size;
  }

  #forget(from: string): void {
    this.#bytes -= this.#bySender.get(from)?.frame.length ?? 0;
    this.#bySender.delete(from);
  }
}

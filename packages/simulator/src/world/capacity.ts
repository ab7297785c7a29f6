import { check } from '@xstate-elect/communicate';
import type { Letter } from './entries';

/** Something that does one thing at a time, in the order of arrival: a link, or a host's event loop. */
export class Lane {
  #freeAt = 0;

  /** Books `ms` of its time. Returns how long from `now` it is until that begins. */
  book(now: number, ms: number): number {
    const wait = Math.max(0, this.#freeAt - now);
    this.#freeAt = now + wait + ms;
    return wait;
  }
}

/** A link from each host to each other, which carries so many bytes in a millisecond and queues the rest. */
export class Links {
  readonly #bandwidth: number;
  readonly #lanes = new Map<string, Lane>();

  constructor(bandwidth: number) {
    check(bandwidth > 0, 'the bandwidth must be above 0 bytes in a millisecond');
    this.#bandwidth = bandwidth;
  }

  /** How long after it was sent the letter's last byte is on the wire. */
  carry({ from, to, message, sentAt }: Letter): number {
    const name = JSON.stringify([from, to]);
    const lane = this.#lanes.get(name) ?? new Lane();
    this.#lanes.set(name, lane);
    const takes = JSON.stringify(message).length / this.#bandwidth;
    return lane.book(sentAt, takes) + takes;
  }
}

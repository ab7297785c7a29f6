import type { Letter } from '../world/entries';
import type { Adversary } from './adversary';

/**
 * The lower bound's adversary. A quarter of the participants are each cut off until n/4 of their letters are held,
 * and none can finish before that. The rest go in lock-step, as far as they can before anyone is freed.
 */
export const bubble: Adversary = {
  play({ world, participants }) {
    const inside = participants.slice(participants.length - Math.floor(participants.length / 4));
    const buffers = new Map<string, Letter[]>(inside.map((id) => [id, []]));
    let lastArrival = 0;
    return {
      route(letter) {
        const buffer = buffers.get(letter.from) ?? buffers.get(letter.to);
        if (buffer?.push(letter)) return Number.POSITIVE_INFINITY;
        lastArrival = world.now + 1;
        return 1;
      },
      idle() {
        if (world.now < lastArrival) return false;
        const full = [...buffers].filter(([, buffer]) => buffer.length >= world.replicas.length / 4);
        for (const [id, buffer] of full) {
          buffers.delete(id);
          for (const letter of buffer) world.delay(letter, 1);
        }
        return full.length > 0;
      },
    };
  },
};

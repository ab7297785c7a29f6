import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { mersenne } from 'pure-rand/generator/mersenne';

/** Like `Math.random`. */
export type Random = () => number;

/** FNV-1a, since the generator takes one 32-bit number as its seed. */
const hash = (text: string): number =>
  [...text].reduce((sum, character) => Math.imul(sum ^ character.charCodeAt(0), 0x01000193), 0x811c9dc5);

/**
 * One of a seed's streams. Each processor, disk and adversary has its own, so taking a step out of a schedule leaves
 * everyone else's coins as they were. A run makes dozens and draws from few, so a stream is seeded at its first draw.
 */
export function stream(seed: number, label: string): Random {
  let generator: ReturnType<typeof mersenne> | undefined;
  return () => {
    generator ??= mersenne(hash(`${seed} ${label}`));
    return uniformFloat64(generator);
  };
}

export const pick = <Item>(random: Random, items: readonly Item[]): Item =>
  items[Math.floor(random() * items.length)] as Item;

/** As likely to be near `least` as near `most`, in orders of magnitude. */
export const spread = (random: Random, least: number, most: number): number => least * (most / least) ** random();

/** Like `Math.random`. */
export type Random = () => number;

function scramble(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  const twice = Math.imul(once ^ (once >>> 15), 0x735a2d97);
  return twice ^ (twice >>> 15);
}

/**
 * One of a seed's streams. Each processor, disk and adversary has its own, so taking a step out of a schedule leaves
 * everyone else's coins as they were. A run makes dozens, so a stream must cost next to nothing to start.
 */
export function stream(seed: number, label: string): Random {
  let state = scramble(seed | 0) ^ Math.floor(seed / 2 ** 32);
  for (let index = 0; index < label.length; index++) state = scramble(state + label.charCodeAt(index));
  const key = scramble(state ^ 0x5bd1e995);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    return (scramble(scramble(state) ^ key) >>> 0) / 2 ** 32;
  };
}

export const pick = <Item>(random: Random, items: readonly Item[]): Item =>
  items[Math.floor(random() * items.length)] as Item;

/** As likely to be near `least` as near `most`, in orders of magnitude. */
export const spread = (random: Random, least: number, most: number): number => least * (most / least) ** random();

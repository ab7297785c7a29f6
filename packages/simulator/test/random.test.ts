import { expect, test } from 'vitest';
import { stream } from '../src';

const COUNT = 4000;

/** Pearson's chi-squared for pairs in an 8 by 8 grid. Independent, uniform pairs exceed 120 once in 50,000 times. */
function chiSquared(pairOf) {
  const cells = Array(64).fill(0);
  for (let seed = 0; seed < COUNT; seed++) {
    const [x, y] = pairOf(seed).map((random) => Math.floor(8 * random()));
    cells[8 * x + y]++;
  }
  return cells.reduce((sum, count) => sum + (count - COUNT / 64) ** 2 / (COUNT / 64), 0);
}

test.each([
  ['seeds', (seed) => [stream(2 * seed, 'host p0'), stream(2 * seed + 1, 'host p0')]],
  ['seeds that differ only above 32 bits', (seed) => [stream(seed, 'host p0'), stream(seed + 2 ** 32, 'host p0')]],
  ['labels', (seed) => [stream(seed, 'host p0'), stream(seed, 'host p1')]],
  ['seeds and labels', (seed) => [stream(seed, 'host p1'), stream(seed + 1, 'host p0')]],
])('the first draws of neighbouring %s are independent', (_, pairOf) => {
  expect(chiSquared(pairOf)).toBeLessThan(120);
});

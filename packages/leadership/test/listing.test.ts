import { expect, test } from 'vitest';
import { UNUSED } from '../src/registers/lease';
import { listHolders } from '../src/registers/listing';

test.each([0, 999, 1000, 1001, 2000, 4321])('pages of %i holders hold each once, in order', (count) => {
  const grants = [{ term: 1, lease: 100, end: 50, owner: 't', holder: { id: 'a' } }];
  const keys = Array.from({ length: count }, (_, n) => `k${(n * 7919) % count}`);
  const serving = { now: 0, all: () => keys.map((key) => [key, { ...UNUSED, term: 1, grants }]) };
  const listed = [];
  for (let more = true; more; ) {
    const page = listHolders(serving, listed.at(-1) ?? '', () => true);
    expect(page.holders.length).toBeLessThanOrEqual(1000);
    listed.push(...page.holders.map(({ key }) => key));
    more = page.more;
  }
  expect(listed).toEqual(keys.toSorted());
});

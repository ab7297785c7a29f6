import { doorCell, gateCell, roundsCell } from '@xstate-elect/election/ballots';
import { statusCell } from '@xstate-elect/poison-pill';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const tickets = fc.subarray(['p', 'q', 'r', 's']);
const rounds = fc
  .array(fc.tuple(fc.constantFrom('p', 'q', 'r', 's'), fc.integer({ min: 1, max: 4 })))
  .map((entries) => entries.reduce((all, entry) => roundsCell.merge(all, [entry]), []));

test.each([
  [doorCell, fc.boolean()],
  [gateCell, fc.record({ firsts: tickets, hopefuls: fc.option(tickets) })],
  [roundsCell, rounds],
  [statusCell, fc.record({ seen: tickets, low: tickets, listed: tickets })],
])('the merge of $0.name is commutative, associative and idempotent', ({ merge }, values) => {
  fc.assert(
    fc.property(values, values, values, (a, b, c) => {
      expect(merge(a, b)).toEqual(merge(b, a));
      expect(merge(merge(a, b), c)).toEqual(merge(a, merge(b, c)));
      expect(merge(a, structuredClone(a))).toBe(a);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('the first claim at a replica stays', () => {
  const claim = (gate, ticket) => gateCell.write(gate, { firsts: [ticket], hopefuls: null });
  expect(['q', 'p', 'q'].reduce(claim, gateCell.empty)).toEqual({ firsts: ['q'], hopefuls: null });
});

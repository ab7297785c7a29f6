import { expect, it } from 'vitest';
import { isInForce } from '../src/model/leases';
import { overlapsIn, runUntil, seeds, withRun } from './runs';

it.each([0, 2])('never draws overlapping leases, whatever happens to clocks and processors, with %i names', (size) => {
  let handOvers = 0;
  for (const seed of seeds(150)) {
    withRun({ adversary: 'random', participants: 3, size, seed }, (simulation) => {
      const { leases, violations } = runUntil(simulation, (frame) => {
        expect(overlapsIn(frame.leases), `seed ${seed}, step ${frame.step}`).toEqual([]);
        expect(frame.leases.filter((lease) => isInForce(lease, frame.now)).length).toBeLessThanOrEqual(size || 1);
        return false;
      });
      expect(violations).toEqual([]);
      expect(overlapsIn(leases)).toEqual([]);
      handOvers += leases.length - (size || 1);
    });
  }
  expect(handOvers).toBeGreaterThan(50);
});

import { World } from '@xstate-elect/simulator';
import { expect, onTestFinished, test } from 'vitest';

function worldOf(options) {
  const world = new World(options);
  onTestFinished(() => world.stop());
  return world;
}

test('a replica is added and another removed by hand', () => {
  const world = worldOf({ replicas: 3, floors: [0, 0, 0] });
  const results = [];
  world.join('n');
  world.change('guest', { add: ['n'], remove: ['r0'] }, (error) => results.push(error));
  world.advance(7000);
  expect(results).toEqual([undefined]);
  expect(world.voters).toEqual(['n', 'r1', 'r2']);
  expect(['n', 'r0'].map((id) => world.host(id).voting)).toEqual([true, false]);
});

test('a replica of release 1 keeps the list from changing', () => {
  const world = worldOf({ replicas: 3, outdated: ['r0'] });
  const results = [];
  world.change('guest', { remove: ['r1'] }, (error) => results.push(error.message));
  world.advance(2000);
  expect(results).toEqual([expect.stringContaining('"r0" must be upgraded')]);
});

test('hosts that join found a cluster, and one that leaves hands its seat over', () => {
  const world = worldOf({ replicas: [] });
  for (const id of 'abc') world.join(id);
  world.advance(1000);
  world.join('d');
  world.advance(1000);
  expect(world.voters).toEqual(['a', 'b', 'c']);
  world.leave('a');
  world.advance(1000);
  expect(world.voters).toEqual(['b', 'c', 'd']);
  expect(world.host('a').state).toBe('down');
});

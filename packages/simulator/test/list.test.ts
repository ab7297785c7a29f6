import { leadMachine } from '@xstate-elect/leadership';
import { runtimeOf } from '@xstate-elect/processor';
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

test('a replica that hears late of the first change takes the words of the newcomer for no error', () => {
  const world = worldOf({ replicas: 3, floors: [0, 0, 0] });
  const events = [];
  world.hooks = {
    route: ({ to, message }) => (to === 'r2' && message.type === 'list' ? 1000 : 1),
    reported: (_, { type }) => events.push(type),
  };
  world.join('n');
  world.change('guest', { add: ['n'] });
  world.advance(2000);
  expect(events.filter((type) => type === 'seat.taken')).toHaveLength(4);
  expect(events).not.toContain('message.dropped');
});

test('a follower knows its cluster although half of the list declines each of its calls', () => {
  const world = worldOf({ replicas: 2 });
  for (const id of ['leader', 'r1']) {
    world.run(id, leadMachine, { key: 'k', job: () => new Promise(() => {}) }).start();
    world.advance(100);
  }
  expect(runtimeOf(world.host('r1').processor).calls.cluster).toBe('founded');
});

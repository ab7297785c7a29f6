import { electionMachine } from '@xstate-elect/election';
import { expect, onTestFinished, test } from 'vitest';
import { runLoad, World } from '../src';

function worldWithElections(options, keys) {
  const world = new World({ replicas: 1, record: true, ...options });
  onTestFinished(() => world.stop());
  for (const key of keys) world.run('p', electionMachine, { key }).start();
  world.settle();
  return world;
}

test('letters on one link take their turns, each for as long as its size needs', () => {
  const letters = [...worldWithElections({ bandwidth: 10 }, 'xyz').inFlight];
  const takes = JSON.stringify(letters[0].message).length / 10;
  expect(letters).toHaveLength(3);
  for (const [index, { due }] of letters.entries()) expect(due).toBeCloseTo(1 + (index + 1) * takes);
});

test('a busy host handles its next letter later, and never once it has crashed', () => {
  const world = worldWithElections({ stepCost: 5 }, 'xyz');
  world.advance(8);
  world.restart('r0');
  world.advance(20);
  const replies = world.log.filter(({ type, letter }) => type === 'sent' && letter.message.type === 'reply');
  expect(replies.filter(({ letter }) => /\.[123]$/.test(letter.message.call)).map(({ at }) => at)).toEqual([1, 6]);
});

test.each([
  [{ bandwidth: 0 }, 'the bandwidth must be above 0'],
  [{ stepCost: -1 }, 'a step must cost 0 or more'],
])('%j is refused', (options, message) => {
  expect(() => new World({ replicas: 1, ...options })).toThrow(message);
});

test.each([
  { seed: 1, watchers: 300, outage: 4000, bandwidth: 25 },
  { seed: 2, watchers: 20, burst: 1000, bandwidth: 250, stepCost: 1 },
  { seed: 3, watchers: 100, burst: 500, outage: 3000, bandwidth: 100, stepCost: 0.2 },
])('a processor gets over %j', (options) => {
  expect(runLoad(options).broken).toEqual([]);
});

test('a link that is too thin for the steady traffic is noticed', () => {
  expect(runLoad({ watchers: 100, bandwidth: 1 }).broken).toContain('traffic-settles');
});

import { expect, test } from 'vitest';
import { script } from '../../test-support/script';
import { lead } from '../../xstate-elect/src/index';

test("fails over within the leader's lease when a loser had a longer one", () => {
  const s = script();
  const led = [];
  const stand = (id, lease) =>
    lead(s.start(id, { random: () => 0 }), { key: 'k', lease }, () => new Promise(() => led.push(id))).catch(() => {});
  stand('short', 1000);
  stand('long', 600_000);
  s.call('long', ['c']); // first at c only
  s.call('short', [...'ab']);
  s.flow();
  expect(led).toEqual(['short']);
  const pass = (ms) => {
    for (let t = 0; t < ms; t += 100) {
      s.wait(100);
      s.flow();
    }
  };
  pass(3000);
  // The leader's machine dies, with the replica on it.
  for (const id of ['short', 'a']) s.world.crash(id);
  stand('next', 1000);
  pass(30_000);
  expect(led).toHaveLength(2);
});

import { expect, test } from 'vitest';
import { script } from '../../test-support/script';

const state = (s, id) => s.processorOf(id).getSnapshot();
const among = (ids) => (l) => ids.includes(l.from) && ids.includes(l.to);
function run(s, matches, done = () => false, steps = 100) {
  for (let i = 0; i < steps && !done(); i++) {
    s.wait(200);
    s.flow((l) => !done() && matches(l));
    if (!done()) s.take();
  }
}
function empty(size) {
  const s = script({ size });
  for (const id of s.world.replicas) s.world.crash(id);
  s.take();
  return s;
}

test.each([false, true])('bootstraps with four of five up (one round of replies lost: %s)', (lost) => {
  const s = empty(5);
  for (const id of 'bcd') s.start(id, { bootstrap: true });
  const confirming = () => s.inFlight().some((l) => l.message.body?.confirming);
  run(s, among('bcd'), confirming);
  expect(confirming()).toBe(true);
  s.flow((l) => among('bcd')(l) && !(lost && l.to === 'b'));
  if (lost) run(s, () => false, undefined, 9);
  s.start('a', { bootstrap: true });
  run(s, among('abcd'), undefined, 150);
  expect([...'abcd'].map((id) => state(s, id).value)).toEqual(['ready', 'ready', 'ready', 'ready']);
});

test('founds one cluster when a bootstrap meets a partition', () => {
  const s = empty(3);
  for (const id of 'abc') s.start(id, { bootstrap: true });
  run(s, among('ab'), () => state(s, 'a').value === 'ready');
  s.take();
  run(s, among('bc'), () => state(s, 'c').value === 'ready');
  run(s, () => true);
  expect([...'bc'].map((id) => state(s, id).context.cluster)).toEqual(Array(2).fill(state(s, 'a').context.cluster));
});

import { expect, test } from 'vitest';
import { createActor } from 'xstate';
import { leadershipMachine, watchLeader } from '../../../src/index';
import { script } from '../../../test/support/script';

/** Lets time pass while only these processors hear each other. All other messages are lost. */
function pass({ flow, take, clock }, ids, duration) {
  for (let time = 0; time < duration; time += 50) {
    flow(({ from, to }) => ids.includes(from) && ids.includes(to));
    take(() => true);
    clock.increment(50);
  }
}

const stand = (processor) => createActor(leadershipMachine, { input: { processor, key: 'k' } }).start();

function watch(processor) {
  const seen = [];
  watchLeader(processor, { key: 'k' }, (leader) => seen.push(leader?.id ?? null));
  return seen;
}

test('an answer from early in an outage does not show a watcher a leader that is long gone', () => {
  const stage = script();
  const p = stage.start('p');
  stand(p);
  stage.flow();
  const seen = watch(stage.start('q'));
  pass(stage, 'qa', 100);
  p.stop();
  pass(stage, 'q', 60_000);
  pass(stage, 'qb', 2000);
  expect(seen).toEqual([null]);
});

test('an answer from early in an outage does not hide from a watcher a leader that has come since', () => {
  const stage = script();
  const seen = watch(stage.start('q'));
  pass(stage, 'qa', 100);
  stand(stage.start('p'));
  pass(stage, 'pac', 60_000);
  stage.clock.increment(400);
  pass(stage, 'qab', 1000);
  expect(seen).toEqual([null, 'p']);
});

import { electionMachine } from '@xstate-elect/election';
import { expect, test } from 'vitest';
import { createActor } from 'xstate';
import { outputOf, script } from '../../test-support/script';
import { leadershipMachine } from '../../xstate-elect/src/index';

const among = (ids) => (letter) => ids.includes(letter.from) && ids.includes(letter.to);

function begin(machine, processor, key) {
  const actor = createActor(machine, { input: { processor, key } });
  actor.subscribe({ error: () => {} });
  return actor.start();
}

function foundAnew({ replicas, processors, start, flow }) {
  for (const id of replicas) processors.get(id).stop();
  for (const id of replicas) start(id);
  flow(among('abc'));
}

/** Starts `p`, and returns it with the replies that the cluster sent it before being founded anew. */
function holdRepliesAndFoundAnew(stage) {
  const p = stage.start('p');
  begin(electionMachine, p, 'early');
  stage.flow(({ from }) => from === 'p');
  const late = stage.take(({ to }) => to === 'p');
  foundAnew(stage);
  return { p, late };
}

function passAMinuteWithoutC({ flow, take, clock }) {
  for (let step = 0; step < 300; step++) {
    flow(among('pab'));
    take(() => true);
    clock.increment(200);
  }
}

test('late replies of a cluster that is gone do not turn a processor from the new one for good', () => {
  const stage = script();
  const { flow, hand, processors } = stage;
  const { p, late } = holdRepliesAndFoundAnew(stage);
  begin(electionMachine, p, 'between');
  flow();
  late.forEach(hand);
  begin(electionMachine, p, 'turning');
  flow();
  expect(p.getSnapshot().context.cluster).toBe(processors.get('a').getSnapshot().context.cluster);
  const last = begin(electionMachine, p, 'last');
  flow();
  expect(outputOf(last)).toEqual({ won: true, winner: 'p' });
});

test('a term that was won on late replies of a cluster that is gone is not renewed in the new one', () => {
  const stage = script();
  const { start, flow, take, hand, call, clock } = stage;
  const p = start('p');
  const old = begin(leadershipMachine, p, 'k');
  flow(({ from }) => from === 'p');
  const [fromA, fromB] = take(({ to }) => to === 'p');
  hand(fromA);
  foundAnew(stage);
  const current = begin(leadershipMachine, start('q'), 'k');
  flow();
  begin(electionMachine, p, 'other');
  call('p', 'a');
  hand(fromB);
  for (let step = 0; step < 100; step++) {
    flow();
    clock.increment(200);
  }
  expect([old, current].map((one) => one.getSnapshot().context.token)).toEqual([null, 1]);
});

test('a founder that had met an earlier cluster votes once it hears of the founding', () => {
  const { start, flow, take, processors, clock } = script();
  const c = start('c');
  flow(({ message }) => message.body?.op !== 'reserve');
  for (const id of 'ab') processors.get(id).stop();
  take(() => true);
  const [a] = [start('a'), start('b')];
  flow(() => a.getSnapshot().value !== 'ready');
  expect([a, c].map((one) => one.getSnapshot().value)).toEqual(['ready', 'starting']);
  const b = start('b');
  for (let step = 0; step < 100; step++) {
    flow();
    clock.increment(200);
  }
  expect([b, c].map((one) => one.getSnapshot().value)).toEqual(['ready', 'ready']);
});

test.each([
  ['has met it', true],
  ['has met none', false],
])('a replica that voted in a cluster that is gone is asked again by a processor that %s', (_, hasMet) => {
  const stage = script();
  const { start, flow, take } = stage;
  const p = start('p');
  if (hasMet) begin(electionMachine, p, 'early');
  flow();
  const waiter = begin(leadershipMachine, p, 'k');
  flow(among('pa'));
  take(() => true);
  foundAnew(stage);
  passAMinuteWithoutC(stage);
  expect(waiter.getSnapshot().context.token).not.toBeNull();
});

test('a call that has heard only the new cluster ends, though late replies turn its processor to the old one', () => {
  const stage = script();
  const { flow, take, hand } = stage;
  const { p, late } = holdRepliesAndFoundAnew(stage);
  take(() => true);
  const waiter = begin(leadershipMachine, p, 'k');
  flow(among('pa'));
  take(() => true);
  late.forEach(hand);
  passAMinuteWithoutC(stage);
  // Turning back to the new cluster aborts the claim, which uses up term 1.
  expect(waiter.getSnapshot().context.token).toBe(2);
});

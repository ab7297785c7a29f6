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

function foundAnew({ world, start, flow }) {
  for (const id of world.replicas) world.crash(id);
  for (const id of world.replicas) start(id);
  flow(among('abc'));
}

/** Starts `p`, and returns it with the replies that the cluster sent it before being founded anew. */
function holdRepliesAndFoundAnew(s) {
  const p = s.start('p');
  begin(electionMachine, p, 'early');
  s.flow(({ from }) => from === 'p');
  const late = s.take(({ to }) => to === 'p');
  foundAnew(s);
  return { p, late };
}

function passAMinuteWithoutC({ flow, take, wait }) {
  for (let step = 0; step < 300; step++) {
    flow(among('pab'));
    take();
    wait(200);
  }
}

test('late replies of a cluster that is gone do not turn a processor from the new one for good', () => {
  const s = script();
  const { processorOf, flow, hand } = s;
  const { p, late } = holdRepliesAndFoundAnew(s);
  begin(electionMachine, p, 'between');
  flow();
  late.forEach(hand);
  begin(electionMachine, p, 'turning');
  flow();
  expect(p.getSnapshot().context.cluster).toBe(processorOf('a').getSnapshot().context.cluster);
  const last = begin(electionMachine, p, 'last');
  flow();
  expect(outputOf(last)).toEqual({ won: true, winner: 'p' });
});

test('a term that was won on late replies of a cluster that is gone is not renewed in the new one', () => {
  const s = script();
  const { start, flow, take, hand, call, wait } = s;
  const p = start('p');
  const old = begin(leadershipMachine, p, 'k');
  flow(({ from }) => from === 'p');
  const [fromA, fromB] = take(({ to }) => to === 'p');
  hand(fromA);
  foundAnew(s);
  const current = begin(leadershipMachine, start('q'), 'k');
  flow();
  begin(electionMachine, p, 'other');
  call('p', 'a');
  hand(fromB);
  for (let step = 0; step < 100; step++) {
    flow();
    wait(200);
  }
  expect([old, current].map((one) => one.getSnapshot().context.token)).toEqual([null, 1]);
});

test('a founder that had met an earlier cluster votes once it hears of the founding', () => {
  const { world, start, flow, take, wait } = script();
  const c = start('c');
  flow(({ message }) => message.body?.op !== 'reserve');
  for (const id of 'ab') world.crash(id);
  take();
  const [a] = [start('a'), start('b')];
  flow(() => a.getSnapshot().value !== 'ready');
  expect([a, c].map((one) => one.getSnapshot().value)).toEqual(['ready', 'starting']);
  const b = start('b');
  for (let step = 0; step < 100; step++) {
    flow();
    wait(200);
  }
  expect([b, c].map((one) => one.getSnapshot().value)).toEqual(['ready', 'ready']);
});

test.each([
  ['has met it', true],
  ['has met none', false],
])('a replica that voted in a cluster that is gone is asked again by a processor that %s', (_, hasMet) => {
  const s = script();
  const { start, flow, take } = s;
  const p = start('p');
  if (hasMet) begin(electionMachine, p, 'early');
  flow();
  const waiter = begin(leadershipMachine, p, 'k');
  flow(among('pa'));
  take();
  foundAnew(s);
  passAMinuteWithoutC(s);
  expect(waiter.getSnapshot().context.token).not.toBeNull();
});

test('a call that has heard only the new cluster ends, though late replies turn its processor to the old one', () => {
  const s = script();
  const { flow, take, hand } = s;
  const { p, late } = holdRepliesAndFoundAnew(s);
  take();
  const waiter = begin(leadershipMachine, p, 'k');
  flow(among('pa'));
  take();
  late.forEach(hand);
  passAMinuteWithoutC(s);
  // Turning back to the new cluster aborts the claim, which uses up term 1.
  expect(waiter.getSnapshot().context.token).toBe(2);
});

import { runtimeOf } from '@xstate-elect/processor';
import { expect, test } from 'vitest';
import { createActor } from 'xstate';
import { script } from '../../test-support/script';
import { leadershipMachine, watchLeader } from '../../xstate-elect/src/index';

/** Lets time pass while only these processors hear each other. All other messages are lost. */
function pass({ flow, take, wait }, ids, duration) {
  for (let time = 0; time < duration; time += 50) {
    flow(({ from, to }) => ids.includes(from) && ids.includes(to));
    take();
    wait(50);
  }
}

const stand = (processor, lease) => createActor(leadershipMachine, { input: { processor, key: 'k', lease } }).start();

/** Makes `p` the leader, and returns its processor. */
function seatLeader({ start, flow }, lease) {
  const p = start('p');
  stand(p, lease);
  flow();
  return p;
}

/** Returns a waiter on `q` whose lease outlasts a slow network, behind a leader whose lease soon ends. */
function queueBehindLeader(s) {
  seatLeader(s, 1000);
  const waiter = stand(s.start('q'), 60_000);
  s.flow();
  return waiter;
}

function watch(processor) {
  const seen = [];
  watchLeader(processor, { key: 'k' }, (leader) => seen.push(leader?.id ?? null));
  return seen;
}

test('an answer from early in an outage does not show a watcher a leader that is long gone', () => {
  const s = script();
  const p = seatLeader(s);
  const seen = watch(s.start('q'));
  pass(s, 'qa', 100);
  p.stop();
  pass(s, 'q', 60_000);
  pass(s, 'qb', 2000);
  expect(seen).toEqual([null]);
});

test('an answer from early in an outage does not hide from a watcher a leader that has come since', () => {
  const s = script();
  const seen = watch(s.start('q'));
  pass(s, 'qa', 100);
  stand(s.start('p'));
  pass(s, 'pac', 60_000);
  s.wait(400);
  pass(s, 'qab', 1000);
  expect(seen).toEqual([null, 'p']);
});

test('a watcher on a joining replica is not shown a leader that is long gone, though it hears other replies', () => {
  const s = script({ size: 5 });
  const p = seatLeader(s);
  s.start('d');
  const seen = watch(s.start('e'));
  pass(s, 'ea', 100);
  p.stop();
  pass(s, 'bde', 60_000);
  pass(s, 'bcde', 3000);
  expect(seen).toEqual([null]);
});

test.each([
  [2500, 5000],
  [4500, 9000],
  [2500, 10_000],
])('a waiter takes over when two replicas deliver in bursts %i ms apart, every %i ms', (gap, period) => {
  const s = script();
  const { flow, take, wait } = s;
  const waiter = queueBehindLeader(s);
  for (let time = 0; time < 40_000; time += 50) {
    const up = ['q', { 0: 'a', [gap]: 'b' }[time % period]];
    take(({ from, to }) => [from, to].some((id) => 'cp'.includes(id)));
    flow(({ from, to }) => up.includes(from) && up.includes(to));
    wait(50);
  }
  expect(waiter.getSnapshot().context.token).toBe(2);
});

test('300 watchers all get their answer from two replicas that are behind with their requests', () => {
  const { start, flow, take, hand, sent, wait } = script();
  const q = start('q');
  for (let key = 0; key < 300; key++) watchLeader(q, { key: `k${key}` }, () => {});
  const queues = { a: [], b: [] };
  for (let time = 0; time < 10_000; time += 50) {
    for (const letter of take()) queues[letter.to]?.push(letter);
    [...queues.a.splice(0, 3), ...queues.b.splice(0, 2)].forEach(hand);
    flow(({ to }) => to === 'q');
    wait(50);
  }
  const latestFirst = sent({ from: 'q', kind: 'peek' }).toReversed();
  const peeks = [...new Map(latestFirst.map(({ message }) => [message.key, message.call])).values()];
  expect(peeks).toHaveLength(300);
  expect(peeks.filter((call) => runtimeOf(q).calls.isOpen(call))).toEqual([]);
});

test.each([
  [5, 3000, 2800],
  [7, 2000, 1800],
])('a waiter takes over on %i replicas %i ms away, of which a quorum returns %i ms apart', (size, trip, gap) => {
  const s = script({ size });
  const { world, take, hand, wait } = s;
  const waiter = queueBehindLeader(s);
  pass(s, '', 10_000);
  const quorum = world.replicas.slice(0, (size + 1) / 2);
  const arrivals = new Map();
  for (let time = 0; time < 60_000; time += 50) {
    arrivals.get(time)?.forEach(hand);
    const up = ['q', ...quorum.filter((_, index) => time >= index * gap)];
    const sent = take().filter(({ from, to }) => up.includes(from) && up.includes(to));
    arrivals.set(time + trip / 2, sent);
    wait(50);
  }
  expect(waiter.getSnapshot().context.token).toBe(2);
});

test('a repeated answer counts from when it came', () => {
  const s = script();
  const { flow, take, hand } = s;
  queueBehindLeader(s);
  pass(s, '', 10_000);
  s.wait(400);
  const peek = take(({ from }) => from === 'q')[0];
  for (const [to, pause] of [
    ['a', 0],
    ['a', 4900],
    ['b', 600],
  ]) {
    pass(s, '', pause);
    hand({ ...peek, to });
    flow((letter) => letter.to === 'q');
  }
  expect(take(({ from }) => from === 'q').map(({ message }) => message.body.op)).toContain('elect');
});

test('an answer from before a sleep does not show a watcher a leader that is long gone', () => {
  const s = script();
  const p = seatLeader(s);
  const seen = watch(s.start('q'));
  pass(s, 'qa', 100);
  p.stop();
  pass(s, 'q', 1100);
  s.world.jump('q', 3_600_000);
  pass(s, 'qb', 3000);
  expect(seen).toEqual([null]);
});

test('a reply that a newer one has overtaken does not show a watcher a leader that is long gone', () => {
  const s = script();
  const p = seatLeader(s);
  const seen = watch(s.start('q'));
  s.flow(({ from, to }) => from === 'q' && to === 'a');
  const held = s.take(({ to }) => to === 'q');
  p.stop();
  pass(s, 'q', 60_000);
  pass(s, 'qa', 500);
  held.forEach(s.hand);
  pass(s, 'qb', 2000);
  expect(seen).toEqual([null]);
});

test('watchers do not swamp the one replica that an outage has left, so a candidate leads once it is over', () => {
  const { start, flow, take, hand, wait } = script();
  for (let guest = 0; guest < 16; guest++) watch(start(`q${guest}`));
  flow();
  const queues = { a: [], b: [] };
  const serveOneAtATime = (up, duration) => {
    for (let time = 0; time < duration; time += 50) {
      for (const letter of take()) if (up.includes(letter.to)) queues[letter.to].push(letter);
      for (const queue of Object.values(queues)) queue.splice(0, 1).forEach(hand);
      flow(({ to }) => !'abc'.includes(to));
      wait(50);
    }
  };
  serveOneAtATime('a', 30_000);
  serveOneAtATime('ab', 20_000);
  const candidate = stand(start('p'));
  serveOneAtATime('ab', 2000);
  expect(candidate.getSnapshot().context.token).toBe(1);
});

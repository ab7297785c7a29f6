import { communicateMachine, NoQuorumError } from '@xstate-elect/communicate';
import { doorwayMachine, electionMachine } from '@xstate-elect/election';
import { readReplicas } from '@xstate-elect/processor';
import { expect, test } from 'vitest';
import { settled, startCluster, tick, track } from '../../test-support/cluster';
import { outputOf, script } from '../../test-support/script';
import { elect, getName, whenReady } from '../../xstate-elect/src/index';

const closeDoor = { body: { slot: 'door', put: true } };

test('one of five replicas that acknowledges three times is one vote', () => {
  const { run, take, hand, call } = script({ size: 5 });
  const caller = run('p', communicateMachine, closeDoor);
  take(({ to }) => to === 'a').forEach(hand);
  const [ack] = take(({ to }) => to === 'p');
  [ack, ack, ack].forEach(hand);
  call('p', 'b');
  expect(caller.getSnapshot().status).toBe('active');
  call('p', 'c');
  expect(outputOf(caller).views).toHaveLength(3);
});

test('half of four replicas is no quorum', () => {
  const { run, call } = script({ size: 4 });
  const caller = run('p', communicateMachine, closeDoor);
  call('p', 'ab');
  expect(caller.getSnapshot().status).toBe('active');
  call('p', 'd');
  expect(caller.getSnapshot().status).toBe('done');
});

test('replies to an earlier call count for nothing in the next', () => {
  const { run, take, hand } = script({ protocol: 'paper' });
  const caller = run('p', doorwayMachine);
  take(({ from }) => from === 'p').forEach(hand);
  const replies = take(({ to }) => to === 'p');
  [...replies, ...replies].forEach(hand);
  expect(caller.getSnapshot().value).toBe('closing');
});

test('a call is sent again, to the silent replicas alone', () => {
  const { run, take, call, inFlight, wait } = script();
  run('p', communicateMachine, closeDoor);
  call('p', 'a');
  take();
  wait(50);
  expect(inFlight().map(({ to }) => to)).toEqual(['b', 'c']);
});

test('a guest cannot vote', () => {
  const { run, take, hand } = script();
  const caller = run('p', communicateMachine, closeDoor);
  take(({ to }) => to === 'a').forEach(hand);
  const [ack] = take(({ to }) => to === 'p');
  [ack, { ...ack, from: 'stranger' }].forEach(hand);
  expect(caller.getSnapshot().status).toBe('active');
});

test('a malformed message is dropped and reported, and the replica goes on', () => {
  const { processorOf, run, hand, finish, inFlight } = script();
  const reports = [];
  processorOf('a').on('message.dropped', ({ from, reason }) => reports.push(`${from}: ${reason}`));
  const caller = run('p', electionMachine);
  const { message } = inFlight()[0];
  for (const bad of [
    null,
    7,
    { type: 'request' },
    { ...message, space: '__proto__' },
    { ...message, body: { slot: 'gate', put: 1 } },
  ]) {
    hand({ from: 'x', to: 'a', message: bad });
  }
  expect(reports).toEqual([...Array(3).fill('x: malformed message'), ...Array(2).fill('x: malformed request')]);
  finish('p', 'ab');
  expect(outputOf(caller)).toEqual({ won: true, winner: 'p' });
});

test('with two of three replicas down, errors and status say so and name the two', async () => {
  const cluster = await startCluster();
  cluster.get('b').stop();
  cluster.get('c').stop();
  const a = cluster.get('a');
  const calls = [track(elect(a, { key: 'k' })), track(getName(a, { pool: 'p', size: 2 }))];
  await tick(9999);
  expect(calls.map(({ status }) => status)).toEqual(['pending', 'pending']);
  await tick(2);
  for (const { error } of calls) {
    expect(error).toBeInstanceOf(NoQuorumError);
    expect(error).toMatchObject({ message: 'no quorum: no answer from b, c', unreachable: ['b', 'c'] });
  }
  expect((await settled(readReplicas(a, 100))).map(({ state }) => state)).toEqual(['voting', 'silent', 'silent']);
});

test.each([
  [{ protocol: 'paper' }, 'its protocol is "fast", not "paper"'],
  [{ replicas: ['a', 'b'] }, 'its replica list is "a,b,c", not "a,b"'],
])('a caller with other settings is refused by name: %j', async (settings, reason) => {
  const cluster = await startCluster();
  await expect(settled(elect(cluster.start('p', settings), { key: 'k' }))).rejects.toThrow(`refused: ${reason}`);
  await expect(settled(whenReady(cluster.start('q', settings)))).rejects.toThrow(reason);
});

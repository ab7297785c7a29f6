import { electionMachine } from '@xstate-elect/election';
import { afterEach, expect, test } from 'vitest';
import { stream, World } from '../src';
import { Disk } from '../src/world/disk';

let world: World;
afterEach(() => world?.stop());

function elect(id) {
  const actor = world.run(id, electionMachine, { key: 'k', timeout: Number.POSITIVE_INFINITY });
  actor.start();
  return () => actor.getSnapshot().output;
}

const letterTo = (id) => [...world.inFlight].find(({ to }) => to === id);

test('letters move only as they are told to', () => {
  world = new World({ replicas: 3 });
  const result = elect('p');
  expect([...world.inFlight].map(({ from, to }) => `${from} ${to}`)).toEqual(['p r0', 'p r1', 'p r2']);
  const held = letterTo('r2');
  world.drop(letterTo('r1'));
  world.hold(held);
  world.duplicate(letterTo('r0'));
  world.advance(40);
  expect(result()).toBeUndefined();
  expect([...world.inFlight]).toEqual([held]);
  world.deliver(held);
  world.deliver(letterTo('p'));
  expect(result()).toEqual({ won: true, winner: 'p' });
});

test('a partition stops a call, and healing lets it finish at once', () => {
  world = new World({ replicas: 3 });
  world.partition(['p', 'r0']);
  const result = elect('p');
  world.advance(5000);
  expect(result()).toBeUndefined();
  world.heal();
  world.advance(2);
  expect(result().won).toBe(true);
});

test('a paused host takes in its letters when it resumes', () => {
  world = new World({ replicas: 1 });
  const result = elect('p');
  world.pause('p');
  world.advance(100);
  expect(result()).toBeUndefined();
  world.resume('p');
  expect(result().won).toBe(true);
});

test('clocks drift together, a jump moves only the wall clock, and sleep stops only the other', () => {
  world = new World({ replicas: 1 });
  const { clock } = world.host('r0');
  const rang = [];
  world.drift('r0', 2);
  clock.setTimeout(() => rang.push(world.now), 300);
  world.advance(100);
  world.jump('r0', -50);
  world.sleep('r0');
  world.advance(1000);
  world.resume('r0');
  expect([clock.now(), clock.wall(), rang]).toEqual([200, 2150, []]);
  world.advance(1000);
  expect(rang).toEqual([1150]);
});

test('a crash keeps all synced puts and a prefix of the rest', () => {
  const kept = new Set();
  for (let seed = 0; seed < 40; seed++) {
    const syncs = [];
    const disk = new Disk(stream(seed, 'disk'), (sync) => syncs.push(sync));
    const durable = [];
    const log = disk.open('r0', { loaded() {}, failed() {} });
    for (const key of 'abc') log.put(key, 1, () => durable.push(key));
    syncs[0]();
    log.close();
    syncs[1]();
    expect(durable).toEqual(['a']);
    kept.add([...disk.synced.keys()].join(''));
  }
  expect([...kept].sort()).toEqual(['a', 'ab', 'abc']);
});

test.each([
  ['write', 0],
  ['sync', 5],
])('a replica whose %s fails gives no vote until it is restarted', (_, sync) => {
  world = new World({ replicas: 3, sync });
  world.crash('r0');
  world.breakDisk('r1');
  const result = elect('p');
  world.advance(5000);
  expect([world.host('r1').processor.getSnapshot().value, result()]).toEqual(['halted', undefined]);
  world.restart('r1');
  world.advance(5000);
  expect(result()).toEqual({ won: true, winner: 'p' });
});

test.each(['disk', 'memory'])('a winner outlasts a rolling restart (%s)', (storage) => {
  world = new World({ replicas: 3, founded: false, storage, sync: 5 });
  elect('p');
  for (const id of world.replicas) {
    world.advance(1000);
    world.restart(id);
    expect(world.host(id).voting).toBe(storage === 'disk');
  }
  const result = elect('q');
  world.advance(1000);
  expect(result()).toEqual({ won: false, winner: 'p' });
});

test('empty replicas on a slow network that doubles all do not flood it with greetings', () => {
  world = new World({ replicas: 3, founded: false });
  world.hooks.route = () => [2000, 2000];
  const sentIn = (ms) => {
    const before = world.sent;
    world.advance(ms);
    return world.sent - before;
  };
  sentIn(5000);
  const early = sentIn(8000);
  expect(sentIn(8000)).toBeLessThan(1.3 * early);
});

import { expect, test, vi } from 'vitest';
import { assign, createMachine, fromPromise, setup } from 'xstate';
import { settled, startCluster, tick, track, until } from '../../test-support/cluster';
import { startEntities, watchNames } from '../../xstate-elect/src/index';
import { shareOf } from '../src/host/host-machine';
import { add, alarm, list, range } from './machines';

const LEASE = 1000;

async function world(options) {
  const cluster = await startCluster({ disks: true, ...options });
  const events = [];
  const copy = (id, more) => {
    const processor = cluster.start(id);
    processor.on('*', (event) => events.push(event));
    return startEntities(processor, { kind: 'k', machine: list, shards: 4, lease: LEASE, ...more });
  };
  const crash = (id) => {
    cluster.network.partition([id]);
    cluster.get(id).stop();
  };
  let holders = [];
  watchNames(cluster.start('watcher'), { pool: 'xstate-elect/shards/k' }, (now) => {
    holders = now ?? [];
  });
  const shares = () => Object.fromEntries(holders.map(({ id }) => [id, holders.filter((one) => one.id === id).length]));
  /** The names of the actors' checkpoints on a replica's disk. */
  const stored = (id) =>
    [...cluster.storages.get(id).entries].filter(([key, text]) => /^checkpoint:c:.*:k:a/.test(key) && text !== 'null');
  return { ...cluster, copy, crash, events, shares, stored, holders: () => holders };
}

test('an entity is made by its first event, read, followed and deleted from any copy', async () => {
  const { copy } = await world();
  const [x, y] = [copy('x'), copy('y', { host: false, shards: undefined })];
  const seen = [];
  const stop = y.subscribe('o', (state) => seen.push(state?.context.items));
  expect(await settled(y.read('o'))).toBeUndefined();
  x.send('o', add(1));
  expect((await settled(x.ask('o', add(2)))).context).toEqual({ id: 'o', items: [1, 2] });
  expect((await settled(y.read('o'))).context.items).toEqual([1, 2]);
  await settled(y.delete('o'));
  expect(await settled(x.read('o'))).toBeUndefined();
  expect((await settled(y.ask('o', add(3)))).context.items).toEqual([3]);
  stop();
  await settled(y.ask('o', add(4)));
  expect([seen[0], ...seen.slice(-3)]).toEqual([undefined, [1, 2], undefined, [3]]);
});

test('a first event that is refused makes no entity', async () => {
  const x = (await world()).copy('x');
  await expect(settled(x.ask('o', { type: 'fail' }))).rejects.toThrow(
    'the entity "o" of "k" refused: the step was undone',
  );
  expect(await settled(x.read('o'))).toBeUndefined();
});

test('ids stay text, and kinds that look alike stay apart', async () => {
  const { copy } = await world();
  const [one, other] = [copy('x', { kind: 'k', shards: 1 }), copy('y', { kind: 'k:a', shards: 1 })];
  const ids = ['a', ':a', 'a:a', '\0', '\ud800', '"\n', '__proto__', 'i0', '語'.repeat(512)];
  await settled(Promise.all(ids.flatMap((id) => [one.ask(id, add(id)), other.ask(id, add(0))])));
  await settled(one.stop());
  const again = copy('z', { shards: 1 });
  const states = await settled(Promise.all(ids.map((id) => again.read(id))));
  expect(states.map(({ context }) => context)).toEqual(ids.map((id) => ({ id, items: [id] })));
  await expect(again.ask('', add(1))).rejects.toThrow("the entity's id must be non-empty text");
});

test('shards are even to within one, and few move when a host joins, stops or dies', async () => {
  const { copy, crash, shares, holders } = await world();
  const hosts = ['x', 'y', 'z'].map((id) => copy(id, { shards: 64 }));
  const isEven = (count) =>
    holders().length === 64 &&
    Object.keys(shares()).length === count &&
    Math.max(...Object.values(shares())) === Math.ceil(64 / count);
  await until(() => isEven(3));
  await tick(LEASE);
  const before = holders();
  copy('w', { shards: 64 });
  expect(await until(() => isEven(4))).toBeLessThan(LEASE / 2);
  await tick(LEASE);
  expect(holders().filter(({ token }, name) => token !== before[name].token).length).toBeLessThanOrEqual(17);
  void hosts[0].stop();
  expect(await until(() => isEven(3))).toBeLessThan(250);
  crash('y');
  expect(await until(() => isEven(2))).toBeLessThan(1.2 * LEASE);
});

test("a kind's number of shards is fixed at first use", async () => {
  const { copy } = await world();
  const x = copy('x');
  await settled(x.ask('o', add(1)));
  await settled(x.stop());
  await expect(settled(copy('y', { shards: 8 }).ask('o', add(2)))).rejects.toThrow('the kind "k" has 4 shards, not 8');
  await expect(x.ask('o', add(2))).rejects.toThrow('have been stopped on this copy');
  expect((await settled(copy('z').read('o'))).context.items).toEqual([1]);
});

test('a timer wakes an entity that is not in memory, once, on whichever host has its shard', async () => {
  const { copy, crash } = await world();
  const rung = [];
  const watched = alarm.provide({});
  const options = { machine: watched, idle: 200 };
  const x = copy('x', options);
  await settled(Promise.all(range(20).map((id) => x.ask(`${id}`, { type: 'set', delay: 20_000 }))));
  const y = copy('y', options);
  await tick(3000);
  crash('x');
  const original = watched.transition;
  watched.transition = (snapshot, event, scope) => {
    if (event.type.startsWith('xstate.after')) rung.push(scope.self.id);
    return original(snapshot, event, scope);
  };
  await tick(16_500);
  expect(rung).toEqual([]);
  await tick(600);
  expect(rung.toSorted()).toEqual(range(20).map(String).sort());
  await settled(y.stop());
  const z = copy('z', options);
  await tick(30_000);
  expect([rung.length, (await settled(z.read('7'))).context.rings]).toEqual([20, 1]);
});

test('an entity whose promise is under way goes on after a crash, unasked, and is never idle', async () => {
  const { copy, crash } = await world();
  const work = vi.fn(() => new Promise((resolve) => setTimeout(resolve, 5000)));
  const machine = setup({ actors: { work: fromPromise(work) } }).createMachine({
    initial: 'new',
    states: { new: { on: { go: 'working' } }, working: { invoke: { src: 'work', onDone: 'finished' } }, finished: {} },
  });
  await settled(copy('x', { machine, idle: 100 }).ask('o', { type: 'go' }));
  crash('x');
  const y = copy('y', { machine, idle: 100 });
  await tick(8000);
  expect(work).toHaveBeenCalledTimes(2);
  expect((await settled(y.read('o'))).value).toBe('finished');
});

test('an idle entity leaves memory, and a take-over reads none of those', async () => {
  const { copy } = await world();
  const machine = list.provide({});
  const restore = vi.spyOn(machine, 'restoreSnapshot');
  const x = copy('x', { machine, idle: 500 });
  await settled(Promise.all(range(50).map((id) => x.ask(`${id}`, add(1)))));
  await settled(x.ask('0', add(2)));
  expect(restore).toHaveBeenCalledTimes(0);
  await tick(1000);
  await settled(x.ask('0', add(3)));
  expect(restore).toHaveBeenCalledTimes(1);
  await settled(x.stop());
  const y = copy('y', { machine });
  expect((await settled(y.ask('0', add(4)))).context.items).toEqual([1, 2, 3, 4]);
  await tick(3000);
  expect(restore).toHaveBeenCalledTimes(2);
});

test('a deleted entity leaves a marker until every replica has it, and then nothing', async () => {
  const { copy, network, stored, replicas } = await world();
  const x = copy('x', { lease: 20_000, idle: 5000, shards: 1 });
  await settled(x.ask('o', add(1)));
  await settled(x.read('never'));
  network.partition(['c']);
  await settled(x.delete('o'));
  await tick(100_000);
  expect(replicas.map((id) => stored(id).some(([key]) => key.endsWith(':ao')))).toEqual([true, true, true]);
  network.heal();
  await tick(100_000);
  expect(replicas.flatMap(stored)).toEqual([]);
  network.partition(['a']);
  expect(await settled(x.read('o'))).toBeUndefined();
});

test('an entity that cannot be restored stops neither its shard nor its host', async () => {
  const { copy, events } = await world();
  const x = copy('x', { shards: 1 });
  await settled(Promise.all([x.ask('bad', add('bad')), x.ask('good', add(1))]));
  await settled(x.stop());
  const migrate = (old) => (old.context.items[0] === 'bad' ? JSON.parse('{') : old);
  const y = copy('y', { shards: 1, version: 2, migrate });
  const [bad, good] = [track(y.ask('bad', add(2))), y.ask('good', add(2))];
  expect((await settled(good)).context.items).toEqual([1, 2]);
  expect(bad.error.message).toContain('the entity "bad" of "k" refused: it cannot be restored');
  await tick(10_000);
  const failures = events.filter(({ type }) => type === 'actor.failed');
  expect(failures.map(({ id }) => id)).toEqual(range(7).map(() => 'bad'));
});

test('a rolling deploy migrates every entity, and loses no event', async () => {
  const { copy } = await world({ loss: 0.02 });
  const machine = createMachine({
    context: { entries: [] },
    on: { add: { actions: assign({ entries: ({ context, event }) => [...context.entries, event.item] }) } },
  });
  const v2 = {
    machine,
    version: 2,
    migrate: (old) => ({ ...old, value: {}, context: { entries: old.context.items } }),
    shards: 8,
  };
  const sender = copy('s', { host: false });
  const old = ['x', 'y', 'z'].map((id) => copy(id, { shards: 8 }));
  const asks = [];
  let canary;
  for (const item of range(100)) {
    for (const id of range(10)) asks.push(sender.ask(`${id}`, add(item)));
    if (item === 10) canary = copy('canary', v2);
    if (item === 20) copy('x2', v2);
    // Its shards, with state of version 2, are first shared out among hosts of both versions.
    if (item === 30) void canary.stop();
    if (item % 20 === 0 && item >= 40) void old[item / 20 - 2].stop();
    if (item === 50 || item === 70) copy(`new${item}`, v2);
    await tick(50);
  }
  const last = (await settled(Promise.all(asks))).slice(-10);
  expect(last.map(({ context }) => context.entries)).toEqual(range(10).map(() => range(100)));
});

test('an entity may send to itself and to others from its actions', async () => {
  const { copy } = await world();
  const machine = createMachine({
    context: { hops: 0 },
    on: {
      hop: {
        actions: [
          assign({ hops: ({ context }) => context.hops + 1 }),
          ({ event }) => event.left > 0 && x.send(event.left % 3 ? 'a' : 'b', { type: 'hop', left: event.left - 1 }),
        ],
      },
    },
  });
  const x = copy('x', { machine, shards: 1 });
  x.send('a', { type: 'hop', left: 9 });
  await tick(LEASE);
  expect((await settled(Promise.all([x.read('a'), x.read('b')]))).map(({ context }) => context.hops)).toEqual([7, 3]);
});

test('a full mailbox refuses at once', async () => {
  const x = (await world()).copy('x', { host: false });
  const event = add('x'.repeat(250_000));
  const asks = range(269).map(() => track(x.ask('o', event)));
  await tick(0);
  expect(asks.filter(({ status }) => status === 'pending')).toHaveLength(268);
  expect(asks.at(-1).error.message).toContain('the mailbox of the entity "o" of "k" is full');
});

test('a host that has missed the news of its own name takes its share all the same', () => {
  const share = (name, names) => shareOf({ shards: 4, name, members: names.map((other) => ({ name: other })) });
  expect([share(7, []), share(7, [9, 20]), share(9, [7, 9, 20]), share(null, [7])]).toEqual([4, 2, 1, undefined]);
});

import { expect, onTestFinished, test, vi } from 'vitest';
import {
  assign,
  createActor,
  createMachine,
  fromCallback,
  fromPromise,
  raise,
  sendParent,
  sendTo,
  setup,
} from 'xstate';
import { settled, skewedClock, startCluster, tick, track, until } from '../../test-support/cluster';
import {
  ask,
  OutcomeUnknownError,
  RefusedError,
  singleton,
  stopProcessor,
  whenStored,
} from '../../xstate-elect/src/index';
import { add, alarm, list, range } from './machines';

const LEASE = 1000;

async function world(options) {
  const cluster = await startCluster({ disks: true, ...options });
  const events = [];
  /** Starts a guest with a copy of the singleton. */
  const copy = (id, logic, input = {}, extra = {}) => {
    const processor = cluster.start(id, extra);
    processor.on('*', (event) => events.push(event));
    const actor = createActor(logic, { input: { processor, key: 'k', lease: LEASE, ...input } }).start();
    onTestFinished(() => actor.stop());
    return actor;
  };
  const crash = (id) => {
    cluster.network.partition([id]);
    cluster.get(id).stop();
  };
  const reported = (type) => events.filter((event) => event.type === type);
  return { ...cluster, copy, crash, reported };
}

const stateOf = (actor) => actor.getSnapshot().state;
const itemsOf = (actor) => stateOf(actor)?.context.items;
const hostOf = (actor) => actor.getSnapshot().leader?.id;

test('every copy sends to one machine, and sees its snapshot and what it emits', async () => {
  const { copy } = await world();
  const logic = singleton(list);
  const [x, y, z] = [
    copy('x', logic, { input: { items: [0] } }),
    copy('y', logic, { input: { items: [0] } }),
    copy('z', logic, { host: false }),
  ];
  expect(x.getSnapshot()).toMatchObject({ status: 'active' });
  expect([stateOf(x), x.getSnapshot().leader]).toEqual([undefined, null]);
  const heard = [];
  z.on('added', ({ item }) => heard.push(item));
  await until(() => stateOf(z));
  x.send(add(1));
  expect((await settled(ask(x, add(2)))).context.items).toEqual([0, 1, 2]);
  const state = await settled(ask(z, add(3)));
  expect([
    state.matches('open'),
    state.hasTag('taking'),
    state.can({ type: 'close' }),
    state.can({ type: 'x' }),
  ]).toEqual([true, true, true, false]);
  expect(itemsOf(z)).toEqual([0, 1, 2, 3]);
  await tick(50);
  expect([itemsOf(x), itemsOf(y), heard]).toEqual([
    [0, 1, 2, 3],
    [0, 1, 2, 3],
    [1, 2, 3],
  ]);
  expect(['x', 'y']).toContain(hostOf(z));
});

test.each(range(6))(
  'events are applied once and in order through loss, doubling and crashes of hosts, seed %i',
  async (seed) => {
    const { copy, crash, network } = await world({ seed, loss: 0.1, duplicate: 0.1, delay: [1, 10] });
    const logic = singleton(list);
    const sender = copy('s', logic, { host: false });
    for (const id of ['x', 'y', 'z', 'w']) copy(id, logic);
    const lengths = [];
    sender.subscribe(({ state }) => state && lengths.push(state.context.items.length));
    const asks = [];
    for (const item of range(120)) {
      asks.push(ask(sender, add(item), { timeout: 60_000 }));
      await tick(15);
      if (item % 40 !== 20) continue;
      await until(() => hostOf(sender));
      const host = hostOf(sender);
      crash(host);
      await until(() => hostOf(sender) !== host);
      network.heal();
    }
    expect((await settled(Promise.all(asks))).at(-1).context.items).toEqual(range(120));
    expect(lengths).toEqual(lengths.toSorted((a, b) => a - b));
  },
);

test('it keeps its state when every replica restarts, and when each is wiped in turn', async () => {
  const { copy, start, storages, replicas, isReady } = await world();
  const logic = singleton(list);
  const x = copy('x', logic);
  await settled(ask(x, add(1)));
  x.stop();
  for (const id of replicas) start(id);
  for (const id of replicas) {
    storages.get(id).entries.clear();
    start(id);
    await until(() => isReady(id));
  }
  expect((await settled(ask(copy('y', logic), add(2)))).context.items).toEqual([1, 2]);
});

test('two asks with one id apply once, on any host, for ten minutes', async () => {
  const { copy } = await world();
  const logic = singleton(list);
  const x = copy('x', logic);
  await settled(ask(x, add(1), { id: 'one' }));
  const y = copy('y', logic, { lease: 60_000 });
  x.stop();
  await tick(590_000);
  expect((await settled(ask(y, add(1), { id: 'one' }))).context.items).toEqual([1]);
  await tick(20_000);
  expect((await settled(ask(y, add(1), { id: 'one' }))).context.items).toEqual([1, 1]);
});

test.each([
  [{ type: 'fail' }, 'the step was undone: no such thing'],
  [{ type: 'date' }, 'the snapshot holds an instance of Date at context.items.0, which JSON would change'],
  [{ type: 'grow', length: 2 ** 20 }, 'the snapshot is longer than the limit of 1048576 characters'],
])('the step of %o is undone, and those around it stay', async (event, reason) => {
  const { copy, reported } = await world();
  const x = copy('x', singleton(list));
  const emitted = [];
  x.on('*', ({ type }) => emitted.push(type));
  const [, refused, last] = [ask(x, add(1)), track(ask(x, event)), ask(x, add(2))];
  expect((await settled(last)).context.items).toEqual([1, 2]);
  expect(refused.error).toBeInstanceOf(RefusedError);
  expect(refused.error.message).toContain(reason);
  x.send(event);
  await tick(100);
  expect(reported('event.undelivered')).toEqual([
    { type: 'event.undelivered', key: 'k', event: event.type, reason: expect.stringContaining(reason) },
  ]);
  expect(emitted).toEqual(['added', 'added']);
});

test('a snapshot of a million characters moves to another host', async () => {
  const { copy, crash } = await world();
  const logic = singleton(list);
  await settled(ask(copy('x', logic), { type: 'grow', length: 1_000_000 }));
  crash('x');
  expect((await settled(ask(copy('y', logic), add(1)))).context.items[0]).toHaveLength(1_000_000);
});

test.each([
  [add(new Map()), 'the event holds an instance of Map at item'],
  [add(() => 1), 'the event holds a function at item'],
  [add([undefined]), 'the event holds undefined at item.0'],
  [add(Number.NaN), 'the event holds NaN at item'],
  [add(1n), 'the event holds a bigint at item'],
  [add('x'.repeat(2 ** 18)), 'the event is longer than the limit'],
  [{ type: 'xstate.stop' }, 'must not start with "xstate."'],
])('an event that cannot travel is refused by name: %#', async (event, reason) => {
  const { copy } = await world();
  await expect(ask(copy('x', singleton(list)), event)).rejects.toThrow(reason);
});

test('an ask that nobody hosts rejects at its timeout, and says why', async () => {
  const { copy } = await world();
  const asked = track(ask(copy('x', singleton(list), { host: false }), add(1), { timeout: 500 }));
  await tick(499);
  expect(asked.status).toBe('pending');
  await tick(2);
  expect(asked.error).toBeInstanceOf(OutcomeUnknownError);
  expect(asked.error.message).toBe('no answer from the singleton "k" in 500 ms: no copy hosts it');
});

test('nothing is answered, shown, emitted or let past whenStored before it is stored', async () => {
  const { copy, network } = await world();
  const acts = [];
  const act = fromPromise(async ({ self }) => acts.push(await whenStored(self)));
  const machine = setup({ actors: { act } }).createMachine({
    initial: 'idle',
    states: { idle: { on: { go: 'acting' } }, acting: { invoke: { src: 'act' } } },
  });
  const x = copy('x', singleton(machine));
  await until(() => stateOf(x));
  network.partition(['x']);
  const asked = track(ask(x, { type: 'go' }));
  await tick(200);
  expect([asked.status, stateOf(x).value, acts]).toEqual(['pending', 'idle', []]);
  network.heal();
  await until(() => asked.status === 'resolved');
  expect(acts).toEqual([{ token: x.getSnapshot().leader.token }]);
  createActor(machine).start().send({ type: 'go' });
  await tick(0);
  expect(acts.at(-1)).toEqual({ token: 0 });
});

test('a timer that is set before a crash fires once afterwards, at its time', async () => {
  const { copy, crash } = await world();
  const logic = singleton(alarm);
  await settled(ask(copy('x', logic), { type: 'set', delay: 5000 }));
  const y = copy('y', logic);
  crash('x');
  await tick(4900);
  expect([hostOf(y), stateOf(y).context.rings]).toEqual(['y', 0]);
  await tick(150);
  expect(stateOf(y).context.rings).toBe(1);
  const z = copy('z', logic);
  crash('y');
  await tick(10_000);
  expect([hostOf(z), stateOf(z).context.rings]).toEqual(['z', 1]);
});

test('an overdue timer fires before an event that was sent after its time', async () => {
  const { copy, crash } = await world();
  const logic = singleton(alarm);
  await settled(ask(copy('x', logic), { type: 'set', delay: 100 }));
  crash('x');
  await tick(2000);
  expect((await settled(ask(copy('y', logic), { type: 'unset' }))).context.rings).toBe(1);
});

test('children, their timers, delayed events with no id and history move with the machine', async () => {
  const { copy, crash } = await world();
  const child = createMachine({
    initial: 'waiting',
    states: {
      waiting: { after: { 3000: { target: 'rung', actions: sendParent({ type: 'note', from: 'child' }) } } },
      rung: {},
    },
    on: { poke: { actions: sendParent({ type: 'note', from: 'poke' }) } },
  });
  const machine = setup({ actors: { child } }).createMachine({
    context: { notes: [] },
    invoke: { id: 'child', src: 'child' },
    entry: [
      raise({ type: 'note', from: 'raise' }, { delay: 4000 }),
      sendTo('child', { type: 'poke' }, { delay: 5000 }),
    ],
    on: { note: { actions: assign({ notes: ({ context, event }) => [...context.notes, event.from] }) } },
    initial: 'on',
    states: {
      on: {
        initial: 'one',
        states: { one: { on: { next: 'two' } }, two: {}, last: { type: 'history' } },
        on: { pause: 'off' },
      },
      off: { on: { resume: 'on.last' } },
    },
  });
  const logic = singleton(machine);
  const x = copy('x', logic);
  x.send({ type: 'next' });
  await settled(ask(x, { type: 'pause' }));
  crash('x');
  const y = copy('y', logic);
  await tick(10_000);
  const { value, context } = await settled(ask(y, { type: 'resume' }));
  expect([value, context.notes]).toEqual([{ on: 'two' }, ['child', 'raise', 'poke']]);
});

test('a step that throws stops the children that it leaves, and the restored ones run once', async () => {
  const { copy } = await world();
  let running = 0;
  const socket = fromCallback(() => {
    running++;
    return () => running--;
  });
  const inner = setup({ actors: { socket } }).createMachine({ invoke: { src: 'socket' } });
  const fail = () => {
    throw new Error('no');
  };
  const x = copy(
    'x',
    singleton(
      setup({ actors: { inner } }).createMachine({ invoke: { src: 'inner' }, on: { fail: { actions: fail } } }),
    ),
  );
  await expect(settled(ask(x, { type: 'fail' }))).rejects.toThrow('undone: no');
  expect(running).toBe(1);
  x.stop();
  await tick(100);
  expect(running).toBe(0);
});

test('a machine that fails after every restore backs off, is reported, and can be mended by an event', async () => {
  const { copy, reported } = await world();
  const work = vi.fn(() => Promise.reject(new Error('the bank is down')));
  const machine = setup({ actors: { work: fromPromise(work) } }).createMachine({
    initial: 'working',
    states: { working: { invoke: { src: 'work' }, on: { cancel: 'cancelled' } }, cancelled: {} },
  });
  const x = copy('x', singleton(machine));
  await tick(60_000);
  expect(work).toHaveBeenCalledTimes(10);
  expect(reported('actor.failed')).toEqual(
    range(10).map(() => ({ type: 'actor.failed', key: 'k', reason: 'a step was undone: the bank is down' })),
  );
  expect((await settled(ask(x, { type: 'cancel' }))).value).toBe('cancelled');
  expect(x.getSnapshot().leader.token).toBe(1);
});

test('invoked, it takes sendTo, and gives onSnapshot and onDone on every copy', async () => {
  const { start } = await world();
  const app = setup({ actors: { shared: singleton(list) } }).createMachine({
    context: ({ input }) => ({ ...input, seen: null, output: null }),
    initial: 'running',
    states: {
      running: {
        invoke: {
          id: 'shared',
          src: 'shared',
          input: ({ context }) => ({ processor: context.processor, key: 'k' }),
          onSnapshot: { actions: assign({ seen: ({ event }) => event.snapshot.state?.context.items }) },
          onDone: { target: 'over', actions: assign({ output: ({ event }) => event.output }) },
        },
        on: {
          '*': {
            guard: ({ event }) => !event.type.startsWith('xstate.'),
            actions: sendTo('shared', ({ event }) => event),
          },
        },
      },
      over: {},
    },
  });
  const apps = ['x', 'y'].map((id) => createActor(app, { input: { processor: start(id) && id } }).start());
  apps[0].send(add(1));
  await until(() => apps[1].getSnapshot().context.seen?.length === 1);
  const saved = JSON.parse(JSON.stringify(apps[1].getPersistedSnapshot()));
  apps[1].stop();
  apps[1] = createActor(app, { snapshot: saved }).start();
  apps[1].send(add(2));
  apps[1].send({ type: 'close' });
  await until(() => apps.every((one) => one.getSnapshot().value === 'over'));
  expect(apps.map((one) => one.getSnapshot().context.output)).toEqual([
    [1, 2],
    [1, 2],
  ]);
});

test('the ask that ends the machine resolves, and later ones are refused', async () => {
  const { copy } = await world();
  const logic = singleton(list);
  copy('x', logic);
  const y = copy('y', logic, { host: false });
  const [closing, late] = [ask(y, { type: 'close' }), track(ask(y, add(1)))];
  expect(await settled(closing)).toMatchObject({ status: 'done', output: [] });
  await tick(100);
  expect(late.error.message).toContain('it has reached a final state');
  await expect(ask(y, add(1))).rejects.toThrow('has reached a final state');
});

test('a host that is stopped stores what it was sent, and hands over at once', async () => {
  const { copy, get } = await world();
  const logic = singleton(list);
  const x = copy('x', logic);
  await until(() => stateOf(x));
  const y = copy('y', logic);
  await until(() => stateOf(y));
  for (const item of range(3)) x.send(add(item));
  const stopping = stopProcessor(get('x'));
  const asked = track(ask(y, add(3)));
  expect(await until(() => asked.status === 'resolved')).toBeLessThan(50);
  expect(asked.value.context.items).toEqual(range(4));
  await settled(stopping);
  await expect(ask(x, add(1))).rejects.toThrow('stopped on this copy');
});

const listV2 = createMachine({
  context: { entries: [] },
  initial: 'active',
  states: {
    active: { on: { add: { actions: assign({ entries: ({ context, event }) => [...context.entries, event.item] }) } } },
  },
});
const migrate = (old) => ({ ...old, value: 'active', context: { entries: old.context.items } });

test('state is migrated once, and older code makes way for newer', async () => {
  const { copy, crash, network } = await world();
  const counted = vi.fn(migrate);
  const [v1, v2] = [singleton(list), singleton(listV2, { version: 2, migrate: counted })];
  const sender = copy('s', v1, { host: false });
  const first = copy('x', v1);
  await settled(ask(sender, add(1)));
  copy('y', v2);
  first.stop();
  await until(() => hostOf(sender) === 'y');
  const state = await settled(ask(sender, add(2)));
  expect([state.context.entries, state.matches('active')]).toEqual([[1, 2], true]);
  copy('old', v1);
  await tick(100);
  crash('y');
  await tick(LEASE - 500);
  network.heal();
  copy('new', v2, { host: true });
  await until(() => hostOf(sender) !== 'y');
  expect((await settled(ask(sender, add(3)))).context.entries).toEqual([1, 2, 3]);
  expect(hostOf(sender)).toBe('new');
  expect(counted.mock.calls.every(([, from]) => from === 1)).toBe(true);
});

test.each([
  [
    'is newer than the code',
    singleton(listV2, { version: 2 }),
    singleton(list),
    'its stored state has version 2, and this code has only version 1',
  ],
  [
    'cannot be restored',
    singleton(listV2),
    singleton(list, { version: 2 }),
    "it cannot be restored: State 'active' does not exist",
  ],
])('state that %s is refused by name, and left as it is', async (_, writer, reader, reason) => {
  const { copy, reported } = await world();
  const x = copy('x', writer);
  await settled(ask(x, add(1)));
  x.stop();
  const y = copy('y', reader);
  await expect(settled(ask(y, add(2)))).rejects.toThrow(reason);
  expect(reported('actor.failed')[0].reason).toContain(reason);
  y.stop();
  expect((await settled(ask(copy('z', writer), add(3)))).context.entries).toEqual([1, 3]);
});

test("a sender's wrong clock costs only that sender", async () => {
  const { copy } = await world();
  const logic = singleton(list);
  const x = copy('x', logic, { lease: 30_000 });
  const [fast, slow] = [skewedClock(), skewedClock()];
  [fast.skew.wall, slow.skew.wall] = [86_400_000, -3_600_000];
  const [early, late] = [
    copy('early', logic, { host: false }, { clock: fast }),
    copy('late', logic, { host: false }, { clock: slow }),
  ];
  await settled(Promise.all([ask(early, add(1)), ask(x, add(2))]));
  await tick(120_000);
  await settled(ask(x, add(3)));
  await expect(settled(ask(late, add(0)))).rejects.toThrow("the sender's clock is more than a minute behind");
  expect((await settled(ask(early, add(4)))).context.items.toSorted()).toEqual([1, 2, 3, 4]);
});

test('an ask of an actor that was never started is refused at its timeout, and is not sent later', async () => {
  const processor = (await world()).start('x');
  const actor = createActor(singleton(list), { input: { processor, key: 'k' } });
  await expect(settled(ask(actor, add(1), { timeout: 500 }))).rejects.toThrow('has not been started');
  expect((await settled(ask(actor.start(), add(2)))).context.items).toEqual([2]);
  actor.stop();
});

test('the first failure that nobody listens for is a warning', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const processor = (await world()).start('x');
  const actor = createActor(singleton(list), { input: { processor, key: 'k' } }).start();
  for (const _ of range(2)) actor.send({ type: 'fail' });
  await settled(ask(actor, add(1)));
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/no such thing.*processor.on\('event.undelivered'/)]]);
  actor.stop();
});

test("a callback's input keeps its parent through a move, and an outside actor is refused", async () => {
  const { copy, crash } = await world();
  const greeter = fromCallback(({ input }) => input.parent.send({ type: 'hello' }));
  const outsider = createActor(createMachine({}), { id: 'outsider' }).start();
  const machine = setup({ actors: { greeter } }).createMachine({
    context: { hellos: 0 },
    invoke: { src: 'greeter', input: ({ self }) => ({ parent: self }) },
    on: {
      hello: { actions: assign({ hellos: ({ context }) => context.hellos + 1 }) },
      meet: { actions: assign({ outsider: () => outsider }) },
    },
  });
  await settled(ask(copy('x', singleton(machine)), { type: 'nothing' }));
  crash('x');
  const y = copy('y', singleton(machine));
  expect((await settled(ask(y, { type: 'nothing' }))).context.hellos).toBe(2);
  await expect(settled(ask(y, { type: 'meet' }))).rejects.toThrow('holds the actor "outsider", which is no part');
});

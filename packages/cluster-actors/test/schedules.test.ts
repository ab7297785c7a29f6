// Orders of events, and corners of XState, that could break a guarantee.
import { expect, onTestFinished, test, vi } from 'vitest';
import {
  assign,
  createActor,
  createMachine,
  enqueueActions,
  fromCallback,
  sendTo,
  setup,
  spawnChild,
  stopChild,
} from 'xstate';
import { settled, startCluster, tick, track, until } from '../../test-support/cluster';
import { TRANSPORT_LIMITS } from '../../transports/src/limits';
import { ask, RefusedError, singleton, startEntities, whenStored } from '../../xstate-elect/src/index';
import { shardOf } from '../src/names';
import { add, list, range } from './machines';

const LEASE = 1000;

async function world(options) {
  const cluster = await startCluster({ size: 1, disks: true, ...options });
  /** `passes` sees each letter that a guest sends, with the function that sends it, and may hold it back.
   * `stores` may drop a request for checkpoints. */
  const wire = { passes: (_letter, _send) => true, stores: (_request) => true };
  const transport = fromCallback(({ receive, ...scope }) =>
    cluster.network.transport.config({
      ...scope,
      receive: (send) =>
        receive((command) => {
          const { space, body } = command.message;
          if (space === 'relay' && !wire.passes(body, () => send(command))) return;
          if (space !== 'checkpoint' || wire.stores(body)) send(command);
        }),
    }),
  );
  const guest = (id) => cluster.start(id, { transport });
  const entities = (id, more) =>
    startEntities(guest(id), { kind: 'k', machine: list, shards: 1, lease: LEASE, ...more });
  const copy = (id, machine, input) => {
    const actor = createActor(singleton(machine), {
      input: { processor: guest(id), key: 'k', lease: LEASE, ...input },
    });
    onTestFinished(() => actor.stop());
    return actor.start();
  };
  /** Stops one host's entities, and starts them on another. */
  const move = async (from, more) => {
    await settled(from.stop());
    return entities('next', more);
  };
  return { ...cluster, wire, entities, copy, move };
}

const outcomeOf = (promise) =>
  settled(
    promise.then(
      () => 'applied',
      (error) => (error instanceof RefusedError ? 'refused' : 'unknown'),
    ),
  );

const ringer = (delay, ring) =>
  createMachine({
    initial: 'set',
    states: { set: { after: { [delay]: { target: 'rung', actions: ring } } }, rung: {} },
  });

test('a copy with the wrong number of shards applies no event that it calls refused', async () => {
  const { entities } = await world();
  const x = entities('x', { shards: 4 });
  await settled(x.ask('o', add(0)));
  const outcome = await outcomeOf(entities('y', { shards: 8 }).ask('o', add(1)));
  await tick(100);
  const { items } = (await settled(x.read('o'))).context;
  expect([outcome, items]).not.toEqual(['refused', [0, 1]]);
});

test('an ask that has ended the machine is not called refused when it is tried again with its id', async () => {
  const x = (await world()).copy('x', list);
  await settled(ask(x, { type: 'close' }, { id: 'once' }));
  expect(await outcomeOf(ask(x, { type: 'close' }, { id: 'once' }))).not.toBe('refused');
});

test('an event that was given up does not come after a later one, however late it is', async () => {
  const { entities, wire } = await world();
  const [x, y] = [entities('x', { lease: 30_000 }), entities('y', { host: false })];
  await settled(y.read('o'));
  const held = [];
  wire.passes = (_, send) => !held.push(send);
  const controller = new AbortController();
  track(y.ask('o', add(1), { timeout: 600_000, signal: controller.signal }));
  controller.abort();
  wire.passes = () => true;
  await settled(y.ask('o', add(2), { timeout: 1000 }));
  await tick(62_000);
  for (const send of held) send();
  await tick(100);
  expect((await settled(x.read('o'))).context.items).toEqual([2]);
});

test('the timer of a child that was spawned with no id fires after a move', async () => {
  const { entities, move } = await world();
  let rings = 0;
  const machine = setup({ actors: { child: ringer(500, () => rings++) } }).createMachine({
    on: { go: { actions: spawnChild('child') } },
  });
  const x = entities('x', { machine });
  await settled(x.ask('o', { type: 'go' }));
  await move(x, { machine });
  await tick(2000);
  expect(rings).toBe(1);
});

test('two children that are spawned with no id both move, or the second is refused', async () => {
  const { entities, move } = await world();
  let running = 0;
  const child = fromCallback(() => {
    running++;
    return () => running--;
  });
  const machine = setup({ actors: { child } }).createMachine({ on: { go: { actions: spawnChild('child') } } });
  const x = entities('x', { machine });
  await settled(x.ask('o', { type: 'go' }));
  const outcome = await outcomeOf(x.ask('o', { type: 'go' }));
  await settled((await move(x, { machine })).read('o'));
  expect(running).toBe(outcome === 'applied' ? 2 : 1);
});

test('a child that is spawned in a new process does not take the id of a restored one', async () => {
  const { entities, move } = await world();
  const child = createMachine({});
  const machine = setup({ actors: { child } }).createMachine({
    context: { all: [] },
    on: { go: { actions: assign({ all: ({ context, spawn }) => [...context.all, spawn('child')] }) } },
  });
  // XState numbers actors from 0 in each process. These are the children of a process that had counted further.
  const migrate = (persisted) => {
    const next = Number(createActor(child).sessionId.slice(2));
    const [stored] = Object.values(persisted.children);
    const children = Object.fromEntries(range(2).map((at) => [`x:${next + 4 + at}`, stored]));
    return { ...persisted, children, context: { all: Object.keys(children).map((id) => ({ xstate$$type: 1, id })) } };
  };
  const x = entities('x', { machine });
  await settled(x.ask('o', { type: 'go' }));
  const { context } = await settled((await move(x, { machine, version: 2, migrate })).ask('o', { type: 'go' }));
  expect(new Set(context.all.map(({ id }) => id)).size).toBe(3);
});

test('a timer below a child that has thrown is not given to the child that replaces it', async () => {
  const { entities, move } = await world();
  let rings = 0;
  const child = createMachine({
    invoke: { id: 'inner', src: ringer(1000, () => rings++) },
    on: {
      fail: {
        actions: () => {
          throw new Error('no');
        },
      },
    },
  });
  const machine = createMachine({
    initial: 'trying',
    states: {
      trying: {
        invoke: { id: 'child', src: child, onError: { target: 'trying', reenter: true } },
        on: { fail: { actions: sendTo('child', { type: 'fail' }) } },
      },
    },
  });
  const x = entities('x', { machine });
  await settled(x.ask('o', { type: 'begin' }));
  await tick(600);
  await settled(x.ask('o', { type: 'fail' }));
  await move(x, { machine });
  await tick(700);
  expect(rings).toBe(0);
  await tick(600);
  expect(rings).toBe(1);
});

test("a child's reference to its parent survives a move, or is refused", async () => {
  const { entities, move } = await world();
  const child = createMachine({
    context: ({ input }) => input,
    on: { ping: { actions: sendTo(({ context }) => context.parent, { type: 'pong' }) } },
  });
  const machine = createMachine({
    context: { pongs: 0 },
    invoke: { id: 'child', src: child, input: ({ self }) => ({ parent: self }) },
    on: {
      ping: { actions: sendTo('child', { type: 'ping' }) },
      pong: { actions: assign({ pongs: ({ context }) => context.pongs + 1 }) },
    },
  });
  const x = entities('x', { machine });
  const outcome = await outcomeOf(x.ask('o', { type: 'ping' }));
  const next = await move(x, { machine });
  await outcomeOf(next.ask('o', { type: 'ping' }));
  expect((await settled(next.read('o')))?.context.pongs).toBe(outcome === 'applied' ? 2 : undefined);
});

test('a step that an outside machine causes with sendTo is stored', async () => {
  const { entities } = await world();
  const service = createActor(
    createMachine({
      on: { request: { actions: sendTo(({ event }) => event.from, { type: 'reply' }, { delay: 50 }) } },
    }),
  ).start();
  const machine = createMachine({
    initial: 'asking',
    states: {
      asking: { entry: sendTo(service, ({ self }) => ({ type: 'request', from: self })), on: { reply: 'answered' } },
      answered: {},
    },
  });
  const x = entities('x', { machine });
  await settled(x.ask('o', { type: 'begin' }));
  await tick(200);
  expect((await settled(x.read('o'))).value).toBe('answered');
});

test('whenStored waits in the very first step too', async () => {
  const { entities } = await world();
  let stored;
  const machine = createMachine({
    entry: enqueueActions(({ self }) => {
      stored = whenStored(self);
    }),
  });
  await settled(entities('x', { machine }).ask('o', { type: 'begin' }));
  expect((await settled(stored)).token).toBeGreaterThan(0);
});

test('a machine whose action stops its processor does not go on running', async () => {
  const { entities, get } = await world();
  let running = 0;
  const machine = createMachine({
    invoke: {
      src: fromCallback(() => {
        running++;
        return () => running--;
      }),
    },
    on: { quit: { actions: () => get('x').stop() } },
  });
  const x = entities('x', { machine });
  await settled(x.ask('o', { type: 'begin' }));
  await outcomeOf(x.ask('o', { type: 'quit' }));
  expect(running).toBe(0);
});

test('entities that leave memory at once still get a parcel that is for several of them', async () => {
  const x = (await world({ size: 3, delay: 15 })).entities('x', { idle: 0, lease: 5000 });
  await settled(x.ask('b', add(0)));
  await tick(100);
  const asks = ['a', 'a', 'b'].map((id) => x.ask(id, add(1), { timeout: 1000 }));
  expect(await outcomeOf(Promise.all(asks))).toBe('applied');
});

test("a copy that misses the last update still hears of the machine's end", async () => {
  const { copy, wire } = await world();
  const [x, y] = [copy('x', list), copy('y', list, { host: false })];
  await until(() => y.getSnapshot().state);
  wire.passes = ({ type }) => type !== 'update';
  await settled(ask(x, { type: 'close' }));
  await tick(3000);
  expect(y.getSnapshot().status).toBe('done');
});

test('many asks of one large machine are not each answered with a copy of it', async () => {
  const { entities, wire } = await world();
  const [x, y] = [entities('x'), entities('y', { host: false })];
  await settled(x.ask('o', { type: 'grow', length: 20_000 }));
  let length = 0;
  wire.passes = (letter) => (length += JSON.stringify(letter).length);
  await settled(Promise.all(range(40).map((at) => y.ask('o', add(at)))));
  expect(length).toBeLessThan(10 * 20_000);
});

test('entities that start before the replicas are upgraded work afterwards', async () => {
  const { entities, replicas, storages, start, get, isReady } = await world({ size: 3 });
  for (const id of replicas) get(id).stop();
  for (const id of replicas) expect(storages.get(id).entries.delete('floor')).toBe(true);
  for (const id of ['a', 'b']) start(id);
  const x = entities('x');
  await tick(2000);
  start('c');
  await until(() => isReady('c'));
  await tick(3000);
  expect(await outcomeOf(x.ask('o', add(1)))).toBe('applied');
});

test('a host that outlives its cluster does not fence off the next one', async () => {
  const { entities, replicas, start, get } = await world({ size: 3, disks: false });
  for (const at of range(7)) {
    const early = entities('early');
    await settled(early.ask('o', add(at)));
    await settled(early.stop());
  }
  const x = entities('x');
  await settled(x.ask('o', add(8)));
  for (const id of replicas) get(id).stop();
  x.send('o', add(9));
  for (const id of replicas) start(id);
  await tick(5);
  x.send('o', add(10));
  expect(await outcomeOf(x.ask('p', add(1), { timeout: 3 * LEASE }))).toBe('applied');
});

test("a host's shards together write no more at once than a connection may hold", async () => {
  const { entities, wire } = await world();
  const x = entities('x', { shards: 17, lease: 30_000 });
  const ids = [...new Map(range(200).map((at) => [shardOf(`o${at}`, 17), `o${at}`])).values()];
  await settled(Promise.all(ids.map((id) => x.ask(id, add(0)))));
  const unanswered = new Set();
  wire.stores = (request) => request.op !== 'write' || !unanswered.add(request);
  for (const id of ids) x.send(id, { type: 'grow', length: 1_000_000 });
  await tick(50);
  const length = [...unanswered].flatMap(({ values }) => values).reduce((sum, [, value]) => sum + value.length, 0);
  expect(length).toBeGreaterThan(0);
  expect(length).toBeLessThan(TRANSPORT_LIMITS.queuedBytes);
});

test('entities that keep sending to each other let other work run', async () => {
  const { get } = await world({ disks: false });
  let steps = 0;
  const machine = createMachine({
    on: { go: { actions: () => ++steps < 100 && x.send(`o${steps % 2}`, { type: 'go' }) } },
  });
  const x = startEntities(get('a'), { kind: 'k', machine, shards: 1 });
  await settled(x.read('o0'));
  x.send('o0', { type: 'go' });
  expect(steps).toBeLessThan(100);
  await until(() => steps === 100);
});

test('an action that sends to an entity on its own copy causes no warning', async () => {
  const x = (await world()).entities('x');
  await settled(x.ask('o', add(1)));
  const warn = vi.spyOn(console, 'warn');
  onTestFinished(() => warn.mockRestore());
  createActor(createMachine({ entry: () => x.send('o', add(2)) })).start();
  expect(warn).not.toHaveBeenCalled();
});

test('a timer wakes its entity on time while a replica is down and a marker waits for it', async () => {
  const { entities, get } = await world({ size: 3 });
  let rings = 0;
  const x = entities('x', { machine: ringer(1500, () => rings++), idle: 100 });
  get('c').stop();
  await settled(x.ask('o', { type: 'begin' }));
  await tick(300);
  await settled(x.read('missing'));
  await tick(1300);
  expect(rings).toBe(1);
});

test.each(['finish', 'stop'])('a list that still names a child after its %s can be restored', async (type) => {
  const { entities, move } = await world();
  const child = createMachine({ initial: 'on', states: { on: { on: { finish: 'off' } }, off: { type: 'final' } } });
  const machine = setup({ actors: { child } }).createMachine({
    context: ({ spawn }) => ({ all: [spawn('child', { id: 'one' })] }),
    on: { finish: { actions: sendTo('one', { type: 'finish' }) }, stop: { actions: stopChild('one') } },
  });
  const x = entities('x', { machine });
  await settled(x.ask('o', { type: 'begin' }));
  await outcomeOf(x.ask('o', { type }));
  expect((await settled((await move(x, { machine })).ask('o', { type: 'again' }))).status).toBe('active');
});

test.each([
  ['child', spawnChild('child', { id: ({ event }) => event.id })],
  ['timer', enqueueActions(({ enqueue, event }) => enqueue.raise({ type: 'ring' }, { id: event.id, delay: 5000 }))],
])('a number as the id of a %s leaves a checkpoint that can be read', async (_, actions) => {
  const { entities, move } = await world();
  const machine = setup({ actors: { child: ringer(5000) } }).createMachine({ on: { go: { actions } } });
  const x = entities('x', { machine });
  await outcomeOf(x.ask('o', { type: 'go', id: 7 }));
  expect((await settled((await move(x, { machine })).ask('o', { type: 'again' }))).status).toBe('active');
});

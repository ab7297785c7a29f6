import { testPaths } from '@xstate-elect/test-paths';
import { expect, it } from 'vitest';
import { assign, createMachine, fromPromise, sendTo, setup } from 'xstate';
import { singleton } from '../../xstate-elect/src/index';

const till = setup({ actors: { bank: fromPromise(async () => 'real') } }).createMachine({
  context: ({ input }) => ({ total: input.total, receipt: null }),
  initial: 'open',
  states: {
    open: {
      tags: 'taking',
      on: {
        order: { actions: assign({ total: ({ context, event }) => context.total + event.price.cents }) },
        stamp: { actions: assign({ receipt: () => new Date(0) }) },
        close: 'banking',
      },
    },
    banking: {
      invoke: { src: 'bank', onDone: { target: 'closed', actions: assign({ receipt: ({ event }) => event.output }) } },
    },
    closed: { type: 'final' },
  },
  output: ({ context }) => context,
});

const input = { processor: 'app', key: 'till', input: { total: 100 } };
const invoke = { id: 'till', src: singleton(till), input };
const singletons = { till: { events: [{ type: 'order', price: { cents: 5 } }], outputs: { bank: ['r-1'] } } };
const shown = (snapshot) => snapshot.children.till.getSnapshot();
const stepsOf = (paths) => paths.flatMap(({ steps }) => steps);
const labelsOf = (paths) => [...new Set(stepsOf(paths).map(({ description }) => description))].sort();

const display = createMachine({
  initial: 'connected',
  states: {
    connected: {
      invoke: {
        ...invoke,
        onSnapshot: [
          { guard: ({ event }) => event.snapshot.state?.matches('banking'), target: '.closing' },
          { guard: ({ event }) => event.snapshot.state?.context.total >= 120, target: '.busy' },
          { guard: ({ event }) => event.snapshot.state?.hasTag('taking'), target: '.quiet' },
        ],
        onDone: [{ guard: ({ event }) => event.output.receipt === 'r-1', target: 'over' }],
        onError: 'broken',
      },
      initial: 'loading',
      states: { loading: {}, quiet: {}, busy: {}, closing: {} },
    },
    over: {},
    broken: {},
  },
});

it('covers the snapshots, the end and the failure of a singleton, and replays them', async () => {
  const paths = testPaths(display, { singletons });
  expect(paths.uncovered).toEqual([]);
  expect(labelsOf(paths)).toEqual([
    'start',
    'till ends',
    'till has no host',
    'till is hosted elsewhere',
    'till is hosted here',
    'till loses its processor',
    'till shows banking',
    'till shows nothing new',
    'till shows open',
  ]);
  const states = {
    connected: (snapshot, { leading }) => expect(leading).toEqual(shown(snapshot).leader?.id === 'me' ? ['till'] : []),
    'connected.loading': (snapshot) => expect(shown(snapshot).state).toBeUndefined(),
    'connected.quiet': (snapshot) => expect(shown(snapshot).state.can({ type: 'close' })).toBe(true),
    'connected.busy': (snapshot) => expect(shown(snapshot).state.context.total).toBeGreaterThanOrEqual(120),
  };
  for (const path of paths) await path.test({ states });
});

it('leaves out a step that a host would undo, so what needs a sample is uncovered', () => {
  const paths = testPaths(display);
  expect(paths.uncovered).toEqual([
    'connected: xstate.done.actor.till [guard 1] → over',
    'connected: xstate.snapshot.till [guard 2] → connected.busy',
  ]);
  const contexts = stepsOf(paths).flatMap(({ events }) => events.flatMap((one) => one.snapshot?.state?.context ?? []));
  expect(new Set(contexts.map((context) => JSON.stringify(context)))).toEqual(
    new Set(['{"total":100,"receipt":null}']),
  );
});

it('never takes a state back, and raises the token with each host', () => {
  let pairs = 0;
  for (const { steps } of testPaths(display, { singletons })) {
    const seen = steps.flatMap(({ events }) => events.flatMap((event) => event.snapshot ?? []));
    const ranks = seen.flatMap(({ state }) => (state ? state.context.total + 1000 * state.matches('banking') : []));
    const tokens = [...new Set(seen.flatMap(({ leader }) => leader ?? []))].map(({ token }) => token);
    expect(ranks).toEqual(ranks.toSorted((a, b) => a - b));
    expect(tokens).toEqual(tokens.map((_, at) => at + 1));
    pairs += Number(new Set(ranks).size > 1 && tokens.length > 0);
  }
  expect(pairs).toBeGreaterThan(0);
});

it('finds a machine that counts on seeing the first state, or on there being one', () => {
  const waitsForOpen = createMachine({
    invoke: {
      ...invoke,
      onSnapshot: { guard: ({ event }) => event.snapshot.state?.matches('open'), target: '.ready' },
    },
    initial: 'loading',
    states: { loading: {}, ready: {} },
  });
  const descriptions = testPaths(waitsForOpen).map(({ description }) => description);
  expect(descriptions).toContainEqual(expect.stringMatching(/^loading; till shows banking;/));
  const careless = createMachine({
    invoke: {
      ...invoke,
      onSnapshot: { actions: assign({ total: ({ event }) => event.snapshot.state.context.total }) },
    },
  });
  expect(() => testPaths(careless)).toThrow(/threw on "xstate.snapshot.till".*no state until this copy has heard it/);
});

it('lists what is sent to a spawned singleton, which a copy that does not host never runs', async () => {
  const guard = ({ context }) => context.till.getSnapshot().state?.matches('open') ?? false;
  const clerk = setup({ actors: { shop: invoke.src } }).createMachine({
    context: ({ spawn }) => ({ till: spawn('shop', { id: 'till', input: { ...input, host: false } }) }),
    on: { leave: { guard, actions: sendTo('till', { type: 'close' }) } },
  });
  const paths = testPaths(clerk, { singletons: { shop: singletons.till }, variants: 2 });
  const sending = stepsOf(paths).filter(({ singletonEvents }) => singletonEvents.length > 0);
  expect(sending[0]).toMatchObject({
    description: 'leave',
    singletonEvents: [{ to: 'till', event: { type: 'close' } }],
  });
  expect(labelsOf(paths)).not.toContain('till is hosted here');
  expect(stepsOf(paths).flatMap(({ events }) => events)).toContainEqual(
    expect.objectContaining({ output: { total: 100, receipt: 'r-1' } }),
  );
  for (const path of paths) await path.test();
});

it('names a singleton whose machine cannot start, and samples in the wrong shape', () => {
  const lacksInput = createMachine({ invoke: { ...invoke, input: { processor: 'app', key: 'till' } } });
  expect(() => testPaths(lacksInput)).toThrow(/^in the singleton "till", the machine threw as it started/);
  expect(() => testPaths(display, { singletons: { till: [{ type: 'close' }] } })).toThrow(/\{ events, outputs \}/);
  expect(() => testPaths(display, { singletons: { till: { events: ['close'] } } })).toThrow(/list of events/);
});

import { singleton } from '@xstate-elect/cluster-actors';
import { expect, test } from 'vitest';
import { assign, createMachine, sendTo, setup } from 'xstate';
import { runOnce, simulate } from '../src';

const stock = (guard) =>
  createMachine({
    context: ({ input }) => input,
    on: { sell: { guard, actions: assign({ left: ({ context }) => context.left - 1 }) } },
  });
const careful = stock(({ context }) => context.left > 0);
const sell = { type: 'sell' };
const shop = {
  participants: 2,
  input: { left: 3 },
  events: [sell, sell],
  invariant: (snapshots) => snapshots.every(({ state }) => !state || state.context.left >= 0),
};

test('a singleton takes the events of all participants, through take-overs', () => {
  const shown = new Set();
  const invariant = (snapshots) => {
    for (const { state } of snapshots) shown.add(state?.context.left);
    return shop.invariant(snapshots);
  };
  const { failure, seen } = simulate({ ...shop, machine: singleton(careful), invariant, runs: 4 });
  expect(failure).toBeUndefined();
  expect(shown).toContain(0);
  expect(seen['take-over']).toBeGreaterThan(0);
});

test('a singleton that breaks the invariant is caught, with its state', () => {
  const { violations } = runOnce({ ...shop, machine: singleton(stock(() => true)), adversary: 'fifo' });
  expect(violations).toMatchObject([{ rule: 'invariant', message: expect.stringContaining('"left":-1') }]);
});

test.each([
  ['an event', { on: { sell: { actions: () => JSON.parse('') } } }],
  ['a timer', { after: { 100: { actions: assign({ at: () => new Map() }) } } }],
])('a step of %s that is undone is a violation', (_, config) => {
  const machine = singleton(createMachine(config));
  const { violations } = runOnce({ machine, events: [sell], participants: 1, adversary: 'fifo' });
  expect(violations).toMatchObject([{ rule: 'no-errors', message: expect.stringContaining('was undone') }]);
});

test('a parent may invoke one', () => {
  const parent = setup({ actors: { stock: singleton(careful) } }).createMachine({
    context: ({ input }) => input,
    invoke: {
      id: 'stock',
      src: 'stock',
      input: ({ context: { processor, left } }) => ({ processor, key: 'stock', lease: 1000, input: { left } }),
      onSnapshot: { actions: assign({ heard: ({ event }) => event.snapshot.state?.context.left }) },
    },
    on: { sell: { actions: sendTo('stock', sell) } },
  });
  let last;
  const invariant = (snapshots) => {
    last = snapshots.map(({ context }) => context.heard);
    return true;
  };
  expect(runOnce({ ...shop, input: { left: 5 }, machine: parent, invariant, adversary: 'fifo' }).violations).toEqual(
    [],
  );
  expect(last).toEqual([1, 1]);
});

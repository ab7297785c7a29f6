import { pick, stream } from '@xstate-elect/simulator/random';
import { outcomesOf } from '@xstate-elect/test-paths/contracts';
import { INITIAL } from '@xstate-elect/test-paths/outcomes';
import { snapshotOf, withStandIns } from '@xstate-elect/test-paths/stand-ins';
import { storedStatesWith } from '@xstate-elect/test-paths/stored-states';
import { expect, it } from 'vitest';
import { assign, createActor, createMachine, fromCallback } from 'xstate';
import { startCluster, tick } from '../../test-support/cluster';
import { singleton, stopProcessor, TransportError } from '../../xstate-elect/src/index';

const count = assign({ count: ({ context }) => context.count + 1 });

/** It only goes forward, so a state that was taken back is no run of the contract. */
const ratchet = createMachine({
  context: { count: 0 },
  initial: 'low',
  on: {
    add: { guard: ({ context }) => context.count < 6, actions: count },
    fail: { actions: assign({ count: ({ event }) => event.no.such.field }) },
    spoil: { actions: assign({ count: () => new Map() }) },
  },
  states: {
    low: { on: { raise: 'rising' } },
    rising: { after: { 700: 'high' } },
    high: { tags: 'ripe', on: { close: 'closed' } },
    closed: { type: 'final' },
  },
  output: ({ context }) => context.count,
});

const failing = fromCallback(({ sendBack }) => {
  setTimeout(() => sendBack({ type: 'failed', error: new TransportError('the port is taken') }), 100);
});

function parentOf(input, log = []) {
  const note = { actions: ({ event }) => log.push(event) };
  const invoke = { id: 'child', src: singleton(ratchet), input, onSnapshot: note, onDone: note, onError: note };
  return createMachine({ invoke });
}

const shapeOf = ({ type, output, error, snapshot: { state, leader } = {} }, me) =>
  JSON.stringify([
    type,
    output,
    error?.name,
    state && [state.value, state.context, state.hasTag('ripe'), state.can({ type: 'add' }), state.children],
    leader && [leader.id === me ? 'me' : 'rival', Object.keys(leader)],
  ]);

const { child: standIn } = createActor(withStandIns(parentOf({}))).getSnapshot().children;
const storedStates = storedStatesWith(new Map(), 16)(standIn);

/** Reads a parent's log as a run of the contract, and returns the outcomes that it is made of. */
function readAsContract(log, me, input) {
  let state = INITIAL;
  return log.map((event, at) => {
    const outcome = outcomesOf({ id: 'child', kind: 'singleton', input, state, storedStates }, 1).find((one) => {
      const [expected = { type: 'xstate.snapshot.child', snapshot: snapshotOf('singleton', one.state) }] = one.events;
      return shapeOf(expected, 'me') === shapeOf(event, me);
    });
    const story = log.slice(0, at + 1).map((one) => shapeOf(one, me));
    expect(outcome, story.join('\n')).toBeDefined();
    state = outcome.state;
    return outcome.label;
  });
}

it('a real singleton does all that its paths do, and nothing else', async () => {
  const cluster = await startCluster();
  const random = stream(7, 'faults');
  const met = new Set();
  const firstShown = new Set();
  for (let run = 0; run < 5; run++) {
    const join = (id) => {
      const log = [];
      const processor = cluster.start(id, run === 0 && id === 'z' ? { transport: failing } : {});
      processor.on('event.undelivered', () => {});
      const input = { processor, key: `k${run}`, lease: 1000, host: id !== 'z' };
      return { id, log, input, processor, actor: createActor(parentOf(input, log)).start() };
    };
    const parents = ['x', 'y'].map(join);
    for (let move = 0; move < 30; move++) {
      if (move === 12) parents.push(join('z'));
      const { id, actor } = pick(random, parents);
      const type = pick(random, ['add', 'add', 'raise', 'close', 'fail', 'spoil', 'cut', 'heal', 'heal']);
      const { child } = actor.getSnapshot().children;
      if (type === 'cut') cluster.network.partition([id], [...cluster.replicas, ...'xyz'.replace(id, '')]);
      else if (type === 'heal') cluster.network.heal();
      else if (child?.getSnapshot().status === 'active') child.send({ type });
      await tick(pick(random, [0, 30, 1500]));
    }
    cluster.network.heal();
    const stops = parents.map(({ processor }) => stopProcessor(processor));
    await tick(5000);
    await Promise.all(stops);
    for (const { id, log, input } of parents) {
      const labels = readAsContract(log, id, input);
      for (const label of labels) met.add(label);
      firstShown.add(labels.find((label) => /^shows (?!nothing)/.test(label)));
    }
  }
  const state = { ...INITIAL, host: { id: 'rival', token: 1 } };
  const all = outcomesOf({ id: 'child', kind: 'singleton', input: {}, state, storedStates }, 2);
  expect([...met].sort()).toEqual([...new Set(all.map(({ label }) => label))].sort());
  // A copy that comes late does not begin with the machine's first state.
  expect([...firstShown]).toEqual(expect.arrayContaining(['shows low', 'shows high']));
});

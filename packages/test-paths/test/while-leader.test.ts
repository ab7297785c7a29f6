import { testPaths } from '@xstate-elect/test-paths';
import { expect, it } from 'vitest';
import { assign, createMachine, fromCallback, sendTo } from 'xstate';
import { whileLeader } from '../../xstate-elect/src/index';

const invoke = { id: 'job', src: whileLeader(fromCallback(() => {})), input: { processor: 'app', key: 'k' } };
const leads = (snapshot) => snapshot.children.job?.getSnapshot().hasTag('leading') ?? false;
const deliveriesOf = (paths) => [
  ...new Set(
    paths.flatMap(({ steps }) => steps.flatMap(({ jobEvents }) => jobEvents.map((one) => JSON.stringify(one)))),
  ),
];
const order = (delivered) => JSON.stringify({ to: 'job', event: { type: 'order' }, delivered });

it('shows that a machine sends its job an event while it follows, which is dropped', () => {
  const careless = createMachine({ invoke, on: { order: { actions: sendTo('job', { type: 'order' }) } } });
  expect(deliveriesOf(testPaths(careless)).sort()).toEqual([order(false), order(true)]);
});

it("lets a guard read the child's tags, in the model and in a replay", async () => {
  const guard = ({ context }) => context.job.getSnapshot().hasTag('leading');
  let passed = 0;
  const careful = createMachine({
    context: ({ spawn }) => ({ job: spawn('job', { id: 'job', input: invoke.input }) }),
    on: { order: { guard, actions: [sendTo('job', { type: 'order' }), () => passed++] } },
  }).provide({ actors: { job: invoke.src } });
  const paths = testPaths(careful);
  expect(deliveriesOf(paths)).toEqual([order(true)]);
  const check = (snapshot, { leading }) => expect(leads(snapshot)).toBe(leading.length === 1);
  for (const path of paths) await path.test({ states: { '*': check } });
  expect(passed).toBe(paths.flatMap(({ steps }) => steps.flatMap(({ jobEvents }) => jobEvents)).length);
});

it('tells onSnapshot when the tags change, and ends the lease when the state is left', async () => {
  const note = assign({
    token: ({ event }) => (event.snapshot.hasTag('leading') ? event.snapshot.context.token : null),
  });
  const machine = createMachine({
    context: { token: null },
    initial: 'on',
    states: {
      on: {
        invoke: { ...invoke, onSnapshot: { actions: note } },
        on: { pause: { actions: sendTo('job', { type: 'resign' }) }, leave: 'off' },
        exit: assign({ token: null }),
      },
      off: { on: { enter: 'on' } },
    },
  });
  const paths = testPaths(machine, { variants: 2 });
  expect(paths.uncovered).toEqual([]);
  const check = ({ context, status }, { leading }) =>
    status === 'error' || expect(context.token !== null).toBe(leading.length === 1);
  for (const path of paths) await path.test({ states: { '*': check } });
  expect(paths.some(({ description }) => /acquires; leave → off/.test(description))).toBe(true);
});

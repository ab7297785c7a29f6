import {
  type AnyActorLogic,
  type AnyMachineSnapshot,
  createActor,
  createMachine,
  fromPromise,
  sendTo,
  setup,
} from 'xstate';
import { leadershipMachine, type Processor, whileLeader } from 'xstate-elect';
import { electionMachine } from 'xstate-elect/machines';

declare const processor: Processor;
function needing<Input>() {
  return whileLeader(fromPromise(async ({ input }: { input: Input }) => input));
}
const key = { processor, key: 'k' };
const pool = { processor, pool: 'p', size: 2 };

createActor(needing<{ token: number; month: string }>(), { input: { ...key, month: 'May', lease: 100 } });
createActor(needing<{ name: number; processor: Processor }>(), { input: pool });
createActor(needing<{ name: string }>(), { input: { ...key, name: 'mine' } });
createActor(needing<{ month: string } | undefined>(), { input: key });
createActor(needing<{ a: 1 } | { b: 2 }>(), { input: { ...key, b: 2 } });
createActor(whileLeader({} as AnyActorLogic), { input: { ...key, anything: true } });
createActor(whileLeader(createMachine({})), { input: pool });

// @ts-expect-error The job would get a number.
createActor(needing<{ token: string }>(), { input: { ...key, token: 'api-key' } });
// @ts-expect-error Only a pool gives a name.
createActor(needing<{ name: number }>(), { input: key });
// @ts-expect-error A pool's name is a number.
createActor(needing<{ name: string }>(), { input: { ...pool, name: 'mine' } });
// @ts-expect-error The job would get text.
createActor(needing<{ processor: Processor }>(), { input: { processor: 'a', key: 'k' } });
// @ts-expect-error The job's own field is missing.
createActor(needing<{ month: string }>(), { input: key });
// @ts-expect-error A misspelt option.
createActor(needing<{ token: number }>(), { input: { processor, key: 'k', leese: 100 } });
// @ts-expect-error The same, with a job that takes no input.
createActor(whileLeader(createMachine({})), { input: { processor, key: 'k', leese: 100 } });
// @ts-expect-error The same, with no job.
createActor(leadershipMachine, { input: { processor, key: 'k', leese: 100 } });
// @ts-expect-error An election has no lease.
createActor(electionMachine, { input: { processor, key: 'k', lease: 100 } });

const types = {} as { context: { count: number }; events: { type: 'add'; by: number } };
const counter = whileLeader(setup({ types }).createMachine({ context: { count: 0 } }));
const actor = createActor(counter, { input: key });
actor.send({ type: 'add', by: 1 });
actor.send({ type: 'resign' });
// @ts-expect-error The job has no such event.
actor.send({ type: 'subtract' });
actor.getSnapshot().state?.context.count satisfies number | undefined;
// @ts-expect-error There is no job while it follows.
actor.getSnapshot().state.context;
actor.getSnapshot().hasTag('leading');
actor.getSnapshot().matches('follower');
actor.getSnapshot() satisfies AnyMachineSnapshot;
// @ts-expect-error It has no such tag.
actor.getSnapshot().hasTag('leeding');

setup({ actors: { counter, electionMachine } }).createMachine({
  invoke: [
    {
      id: 'job',
      src: 'counter',
      input: key,
      onSnapshot: { actions: ({ event }) => event.snapshot.state?.context.count satisfies number | undefined },
    },
    { src: 'electionMachine', input: key, onDone: { guard: ({ event }) => event.output.won } },
  ],
  on: { add: { actions: sendTo('job', { type: 'add', by: 1 }) } },
});
createActor(leadershipMachine, { input: key }).getSnapshot().context.token satisfies number | null;
createActor(electionMachine, { input: key }).getSnapshot().matches('won');

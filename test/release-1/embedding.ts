import { vi } from 'vitest';
import { bound } from './releases';

// A user's app around the published machines, on either version, in virtual time.

export const tick = (ms) => vi.advanceTimersByTimeAsync(ms);

/** Three replicas, the app's processor `p`, and a rival. Each message takes 5 ms. */
export async function startApp(version, protocol) {
  const { memoryNetwork, startProcessor } = version.require('xstate-elect');
  const network = memoryNetwork({ delay: 5 });
  const replicas = ['a', 'b', 'c'];
  let draws = 0;
  // Steps of the golden ratio are evenly spread, and the same on every run.
  const random = () => (++draws * 0.618034) % 1;
  const start = (id) => startProcessor({ id, replicas, protocol, random, transport: network.transport });
  const processors = [...replicas, 'p', 'rival'].map(start);
  await tick(200);
  return {
    network,
    p: bound(version, processors.at(-2)),
    rival: bound(version, processors.at(-1)),
    stop() {
      for (const processor of processors) processor.stop();
    },
  };
}

/** Has the rival lead `target`, which is a key or a pool, until `release` is called. */
export function occupy({ rival }, target) {
  const { promise, resolve } = deferred();
  const held = { token: undefined, release: resolve };
  const job = ({ token }) => {
    held.token = token;
    return promise;
  };
  rival['pool' in target ? 'holdName' : 'lead']({ ...target, lease: 1000 }, job).catch(() => undefined);
  return held;
}

function deferred() {
  let resolve;
  const promise = new Promise((settle) => {
    resolve = settle;
  });
  return { promise, resolve };
}

/** A parent that invokes `child`, passes commands down, notes what it is told, and ends as the child does. */
const parentOf = ({ assign, forwardTo, setup }, child, heard) =>
  setup({ actors: { child } }).createMachine({
    context: ({ input }) => ({ input }),
    initial: 'running',
    states: {
      running: {
        invoke: {
          id: 'child',
          src: 'child',
          input: ({ context }) => context.input,
          onDone: { target: 'done', actions: assign({ output: ({ event }) => event.output }) },
        },
        on: {
          resign: { actions: forwardTo('child') },
          campaign: { actions: forwardTo('child') },
          'leadership.*': { actions: ({ event }) => heard.push(event) },
        },
      },
      done: { type: 'final' },
    },
    output: ({ context }) => context.output,
  });

/**
 * An actor of a published machine, or of `whileLeader`, not yet started. `heard` gathers its leadership events.
 * `jobs` has one item for each run of the job, which ends on `finish`, or 30 ms after it is aborted.
 */
export function embed(version, { machine, embedded }, options) {
  const xstate = version.require('xstate');
  const heard = [];
  const jobs = [];
  const job = xstate.fromPromise(({ input, signal }) => {
    const { promise, resolve } = deferred();
    jobs.push({ input, finish: resolve });
    signal.addEventListener('abort', () => setTimeout(resolve, 30));
    return promise;
  });
  const logic =
    machine === 'whileLeader'
      ? version.require('xstate-elect').whileLeader(job)
      : version.require('xstate-elect/machines')[machine];
  const actor = xstate.createActor(embedded ? parentOf(xstate, logic, heard) : logic, options);
  if (!embedded) actor.on('*', (event) => heard.push(event));
  // The tests read a failure from the snapshot.
  actor.subscribe({ error() {} });
  return { actor, heard, jobs };
}

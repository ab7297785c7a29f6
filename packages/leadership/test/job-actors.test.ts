import { expect, test } from 'vitest';
import { createActor, createMachine, fromPromise, sendParent, sendTo, setup } from 'xstate';
import { startCluster, tick, until } from '../../test-support/cluster';
import { lead, whileLeader } from '../../xstate-elect/src/index';

const terms = { key: 'k', lease: 2000, grace: 400 };

/** Honours its grace: it ends 100 ms after its signal aborts. */
const slowToEnd = (running) =>
  fromPromise(({ signal }) => {
    running.add('first');
    return new Promise((resolve) => signal.addEventListener('abort', () => setTimeout(resolve, 100))).then(() =>
      running.delete('first'),
    );
  });

async function seenBySuccessor(job, running, on = {}) {
  const cluster = await startCluster();
  const invoke = { id: 'job', src: whileLeader(job), input: { processor: cluster.get('a'), ...terms } };
  const parent = createActor(createMachine({ invoke, on })).start();
  await tick(50);
  let seen;
  lead(cluster.get('b'), terms, () => {
    seen = [...running];
  }).catch(() => {});
  await until(() => seen);
  parent.stop();
  return seen;
}

test('waits for a promise that the job starts in the step that makes its parent resign', async () => {
  const running = new Set();
  const job = setup({ actors: { flush: slowToEnd(running) } }).createMachine({
    initial: 'working',
    states: {
      working: { after: { 200: { target: 'flushing', actions: sendParent({ type: 'tired' }) } } },
      flushing: { invoke: { src: 'flush' } },
    },
  });
  expect(await seenBySuccessor(job, running, { tired: { actions: sendTo('job', { type: 'resign' }) } })).toEqual([]);
});

test('does not release while an inline promise that the job has left is winding down', async () => {
  const running = new Set();
  const job = createMachine({
    initial: 'working',
    states: { working: { invoke: { src: slowToEnd(running) }, after: { 200: 'done' } }, done: { type: 'final' } },
  });
  expect(await seenBySuccessor(job, running)).toEqual([]);
});

test('gives up the key when the job has ended but a promise that it timed out never does', async () => {
  const cluster = await startCluster();
  const job = setup({ actors: { hang: fromPromise(() => new Promise(() => {})) } }).createMachine({
    initial: 'calling',
    states: { calling: { invoke: { src: 'hang' }, after: { 200: 'done' } }, done: { type: 'final' } },
  });
  const actor = createActor(whileLeader(job), { input: { processor: cluster.get('a'), ...terms } }).start();
  await tick(50);
  let followed = false;
  lead(cluster.get('b'), terms, () => {
    followed = true;
  }).catch(() => {});
  await tick(60_000);
  expect({ status: actor.getSnapshot().status, followed }).toEqual({ status: 'done', followed: true });
});

test('aborts the promise of a step that threw, when the lease is lost', async () => {
  const cluster = await startCluster();
  const running = new Set();
  const boom = () => {
    throw new Error('boom');
  };
  const step = setup({ actors: { work: slowToEnd(running) } }).createMachine({
    invoke: { src: 'work' },
    after: { 100: { actions: boom } },
  });
  const job = setup({ actors: { step } }).createMachine({
    initial: 'working',
    states: { working: { invoke: { src: 'step', onError: 'resting' } }, resting: {} },
  });
  const actor = createActor(whileLeader(job), { input: { processor: cluster.get('a'), ...terms } }).start();
  await tick(500);
  cluster.network.partition(['a']);
  let seen;
  lead(cluster.get('b'), terms, () => {
    seen = [...running];
  }).catch(() => {});
  await until(() => seen);
  actor.stop();
  expect(seen).toEqual([]);
});

test.each(['tick', 'job.progress', 'job.start', 'job.abort'])(
  'passes on the event %s of a job, and runs one copy',
  async (type) => {
    const cluster = await startCluster();
    let copies = 0;
    const heard = [];
    const job = createMachine({ entry: () => void copies++, after: { 200: { actions: sendParent({ type }) } } });
    const invoke = { src: whileLeader(job), input: { processor: cluster.get('a'), ...terms } };
    const parent = createActor(createMachine({ invoke, on: { [type]: { actions: () => heard.push(type) } } })).start();
    await tick(350);
    parent.stop();
    expect({ copies, heard }).toEqual({ copies: 1, heard: [type] });
  },
);

test('waits for a promise whose logic is wrapped', async () => {
  const cluster = await startCluster();
  let running = false;
  const inner = fromPromise(async ({ signal }) => {
    running = true;
    await new Promise((resolve) => signal.addEventListener('abort', () => setTimeout(resolve, 100)));
    running = false;
  });
  const traced = { ...inner, start: (snapshot, scope) => inner.start(snapshot, scope) };
  const actor = createActor(whileLeader(traced), { input: { processor: cluster.get('a'), ...terms } }).start();
  await tick(50);
  let seen;
  lead(cluster.get('b'), terms, () => {
    seen = { running };
  }).catch(() => {});
  await tick(50);
  actor.send({ type: 'resign' });
  await until(() => seen);
  actor.stop();
  expect(seen).toEqual({ running: false });
});

test('keeps the transition of a wrapped promise logic', async () => {
  const cluster = await startCluster();
  const log = [];
  const inner = fromPromise(async () => 1);
  const logged = {
    ...inner,
    transition: (s, e, scope) => {
      log.push(e.type);
      return inner.transition(s, e, scope);
    },
  };
  createActor(whileLeader(logged), { input: { processor: cluster.get('a'), ...terms } }).start();
  await tick(100);
  expect(log).toContain('xstate.promise.resolve');
});

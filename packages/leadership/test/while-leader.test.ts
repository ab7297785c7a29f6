import { describe, expect, test } from 'vitest';
import { assign, createActor, createMachine, fromCallback, fromPromise, sendTo } from 'xstate';
import { settled, skewedClock, startCluster, tick, track, until } from '../../test-support/cluster';
import { lead, leadershipMachine, stopProcessor, whileLeader } from '../../xstate-elect/src/index';

const LEASE = 60_000;
const idle = fromCallback(() => {});
const start = (logic, processor, more = {}) =>
  createActor(logic, { input: { processor, key: 'k', lease: LEASE, ...more } }).start();
const leads = (actor) => actor.getSnapshot().hasTag('leading');

function logOf(processor) {
  const log = [];
  processor.on('*', ({ type, token, reason }) => {
    if (type.startsWith('leadership.')) log.push([type, token, reason].join(' ').trim());
  });
  return log;
}

/** Ends this long after its signal aborts. */
const slowToEnd = (ms, state) =>
  fromPromise(({ signal }) => {
    state.running = true;
    return new Promise((end) => signal.addEventListener('abort', () => setTimeout(end, ms))).then(() => {
      state.running = false;
    });
  });

describe('the job of whileLeader', () => {
  const recorder = createMachine({
    context: { heard: [] },
    on: { '*': { actions: assign({ heard: ({ context, event }) => [...context.heard, event.type] }) } },
  });
  const heardBy = (actor) => actor.getSnapshot().state?.context.heard;

  test('gets what its parent sends while it leads, and shows its snapshot', async () => {
    const cluster = await startCluster();
    const snapshots = [];
    const app = createActor(
      createMachine({
        invoke: {
          id: 'job',
          src: whileLeader(recorder),
          input: { processor: cluster.get('a'), key: 'k' },
          onSnapshot: { actions: ({ event }) => snapshots.push(event.snapshot.state?.context.heard.join()) },
        },
        on: {
          ping: { actions: sendTo('job', { type: 'ping' }) },
          'leadership.acquired': { actions: sendTo('job', { type: 'welcome' }) },
        },
      }),
    ).start();
    const { job } = app.getSnapshot().children;
    app.send({ type: 'ping' });
    expect(heardBy(job)).toBeUndefined();
    await until(() => leads(job));
    app.send({ type: 'ping' });
    expect(heardBy(job)).toEqual(['welcome', 'ping']);
    expect(snapshots.at(-1)).toBe('welcome,ping');
    expect(JSON.stringify(app.getPersistedSnapshot())).not.toContain('welcome');
    job.send({ type: 'resign' });
    expect(heardBy(job)).toBeUndefined();
    app.stop();
  });

  test("gets every type of event that the leadership's own statechart has, but resign and campaign", async () => {
    const cluster = await startCluster();
    const types = leadershipMachine.events.filter((type) => !/^(xstate\.|resign$|campaign$)/.test(type));
    expect(types).toEqual(expect.arrayContaining(['cancel', 'lease.lapsed', 'job.settled', 'processor.stopped']));
    const actor = start(whileLeader(recorder), cluster.get('a'), { lease: 1000 });
    for (const type of types) actor.send({ type });
    await until(() => leads(actor));
    for (const type of [...types, 'job.changed']) actor.send({ type });
    await tick(5000);
    expect([heardBy(actor), actor.getSnapshot().context.token]).toEqual([[...types, 'job.changed'], 1]);
    actor.stop();
  });

  test('has its result dropped if that comes after the lease, as under lead', async () => {
    const cluster = await startCluster();
    const clock = skewedClock();
    const blocking = fromPromise(async ({ input: { token } }) => {
      if (token === 1) clock.skew.mono += 600;
      return token;
    });
    const actor = start(whileLeader(blocking), cluster.start('p', { clock }), { lease: 200 });
    await until(() => actor.getSnapshot().status === 'done');
    expect(actor.getSnapshot().output).toBe(2);
  });
});

test.each([
  ['leadershipMachine', leadershipMachine],
  ['whileLeader', whileLeader(idle)],
])('%s always has one of the tags leading and following', async (_, logic) => {
  const cluster = await startCluster();
  const actor = createActor(logic, { input: { processor: cluster.get('a'), key: 'k', lease: 1000 } });
  const seen = new Set();
  actor.subscribe((snapshot) => seen.add(`${[...snapshot.tags]} ${snapshot.context.token !== null}`));
  actor.start();
  const { network } = cluster;
  const moves = [() => actor.send({ type: 'resign' }), () => actor.send({ type: 'campaign' })];
  for (const move of [...moves, () => network.partition(['a']), network.heal, () => stopProcessor(cluster.get('a'))]) {
    await tick(3000);
    move();
  }
  await tick(3000);
  expect([...seen].sort()).toEqual(['following false', 'leading true']);
});

describe('a whileLeader that is stopped', () => {
  const leaveState = (actor) => actor.send({ type: 'leave' });

  test.each([
    ['with its parent', (app) => app.stop()],
    ['by leaving its state', leaveState],
  ])('%s releases once its job has settled, and reports its loss', async (_, stop) => {
    const cluster = await startCluster();
    const state = {};
    const log = logOf(cluster.get('a'));
    const invoke = { src: whileLeader(slowToEnd(300, state)), input: { processor: cluster.get('a'), key: 'k' } };
    const states = { in: { invoke, on: { leave: 'out' } }, out: {} };
    const app = createActor(createMachine({ initial: 'in', states })).start();
    await until(() => state.running);
    const next = track(lead(cluster.get('b'), { key: 'k' }, () => state.running));
    await tick(50);
    stop(app);
    expect(log).toEqual(['leadership.acquired 1', 'leadership.lost 1 resigned']);
    expect(await until(() => next.status === 'resolved')).toBeLessThan(350);
    expect([next.value, log.length]).toEqual([false, 2]);
  });

  test('keeps its lease for a job that winds down for longer than the lease', async () => {
    const cluster = await startCluster();
    const state = {};
    const actor = start(whileLeader(slowToEnd(1500, state)), cluster.get('a'), { lease: 500 });
    await until(() => state.running);
    actor.stop();
    expect(await settled(lead(cluster.get('b'), { key: 'k' }, () => state.running))).toBe(false);
  });

  test('lets its lease run out, and sends no release, if its job never settles', async () => {
    const cluster = await startCluster();
    const actor = start(whileLeader(fromPromise(() => new Promise(() => {}))), cluster.get('a'), { lease: 1000 });
    await until(() => leads(actor));
    actor.stop();
    const next = track(lead(cluster.get('b'), { key: 'k' }, () => {}));
    // Its grace, 2 s more, and what is left of the last renewal.
    const waited = await until(() => next.status === 'resolved');
    expect([waited > 2200 + 500, waited < 2200 + 1100]).toEqual([true, true]);
  });

  test.each(['before', 'after'])('%s stopProcessor is called has released when that returns', async (order) => {
    const cluster = await startCluster();
    const state = {};
    const guest = cluster.start('p');
    const actor = start(whileLeader(slowToEnd(300, state)), guest);
    await until(() => state.running);
    if (order === 'before') actor.stop();
    const stopped = stopProcessor(guest);
    if (order === 'after') actor.stop();
    await settled(stopped, 400);
    expect(
      await settled(
        lead(cluster.get('b'), { key: 'k' }, () => state.running),
        100,
      ),
    ).toBe(false);
  });

  test('in the step that announces it, releases too', async () => {
    const cluster = await startCluster();
    const invoke = { src: whileLeader(idle), input: { processor: cluster.get('a'), key: 'k', lease: LEASE } };
    const states = { in: { invoke, on: { 'leadership.acquired': 'out' } }, out: {} };
    const app = createActor(createMachine({ initial: 'in', states })).start();
    await until(() => app.getSnapshot().value === 'out');
    expect(
      await settled(
        lead(cluster.get('b'), { key: 'k' }, ({ token }) => token),
        100,
      ),
    ).toBe(2);
  });

  test('after its cluster was founded anew, leaves the same term of the new one alone', async () => {
    const cluster = await startCluster();
    const state = {};
    const guest = cluster.start('p');
    const actor = start(whileLeader(slowToEnd(1500, state)), guest, { lease: 1000 });
    await until(() => state.running);
    actor.stop();
    for (const id of cluster.replicas) cluster.start(id);
    await until(() => cluster.replicas.every(cluster.isReady));
    const successor = start(whileLeader(idle), cluster.start('q'), { lease: 1000 });
    await tick(10_000);
    expect(successor.getSnapshot().context.token).toBe(1);
    successor.stop();
  });
});

test.each([
  ['leadershipMachine', leadershipMachine],
  ['whileLeader', whileLeader(idle)],
])('a %s that is stopped as it claims holds nobody up', async (_, logic) => {
  const cluster = await startCluster();
  const guest = cluster.start('p');
  start(logic, guest).stop();
  const again = start(logic, guest);
  await until(() => leads(again), 100);
  again.stop();
});

test("a leadershipMachine that is stopped as it leads keeps the key for its lease, since the work is its parent's", async () => {
  const cluster = await startCluster();
  const log = logOf(cluster.get('a'));
  const actor = start(leadershipMachine, cluster.get('a'), { lease: 1000 });
  await until(() => leads(actor));
  actor.stop();
  const next = track(lead(cluster.get('b'), { key: 'k' }, () => {}));
  expect(await until(() => next.status === 'resolved')).toBeGreaterThan(900);
  expect(log).toEqual(['leadership.acquired 1', 'leadership.lost 1 resigned']);
});

test('a restored candidate that is stopped at once does not withdraw the claim that its original leads on', async () => {
  const cluster = await startCluster();
  const original = start(leadershipMachine, cluster.start('p'));
  const snapshot = JSON.parse(JSON.stringify(original.getPersistedSnapshot()));
  expect(snapshot.value).toEqual({ candidate: 'claiming' });
  await until(() => leads(original));
  const copy = createActor(leadershipMachine, { snapshot });
  copy.subscribe(() => copy.stop());
  copy.start();
  const next = track(lead(cluster.get('b'), { key: 'k' }, () => {}));
  await tick(1000);
  expect([leads(original), next.status]).toEqual([true, 'pending']);
  original.stop();
});

test('a processor that crashes reports the loss of all that it has acquired', async () => {
  const cluster = await startCluster();
  const guest = cluster.start('p');
  const log = logOf(guest);
  const actor = start(whileLeader(idle), guest);
  track(lead(guest, { key: 'other' }, () => new Promise(() => {})));
  await until(() => log.length === 2);
  guest.stop();
  actor.stop();
  expect(log.slice(2)).toEqual(Array(2).fill('leadership.lost 1 expired'));
});

// One process uses the id "app" in two clusters, x and y. A saved follower of x must not wake up in y.
import { expect, onTestFinished, test, vi } from 'vitest';
import { createActor } from 'xstate';
import { settled, tick, track } from '../../test-support/cluster';
import { lead, leadershipMachine, memoryNetwork, startProcessor, whenReady } from '../../xstate-elect/src/index';

async function saved(replicaOf = (cluster) => cluster, edit = (snapshot) => snapshot) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date', 'performance'] });
  const networks = { x: memoryNetwork(), y: memoryNetwork() };
  const all = [];
  onTestFinished(() => {
    for (const actor of all) actor.stop();
    vi.useRealTimers();
  });
  const start = (id, cluster) =>
    all[all.push(startProcessor({ id, replicas: [replicaOf(cluster)], transport: networks[cluster].transport })) - 1];
  for (const cluster of ['x', 'y']) start(replicaOf(cluster), cluster);
  const apps = [start('app', 'x'), start('app', 'y')];
  track(lead(start('rival', 'x'), { key: 'k' }, () => new Promise(() => {})));
  await tick(50);
  const follower = createActor(leadershipMachine, { input: { processor: apps[0], key: 'k' } }).start();
  await tick(50);
  const snapshot = edit(JSON.parse(JSON.stringify(follower.getPersistedSnapshot())));
  for (const actor of [follower, ...apps]) actor.stop();
  const restore = () => {
    const actor = createActor(leadershipMachine, { snapshot });
    actor.subscribe({ error() {} });
    all.push(actor.start());
    return async () => {
      await tick(200);
      const { error, context } = actor.getSnapshot();
      return error?.message ?? `follows ${context.leader?.id}`;
    };
  };
  return { startApp: (cluster) => start('app', cluster), restore };
}

test.each([
  ['y', 'x', 'restore'],
  ['x', 'y', 'restore'],
  ['y', 'restore', 'x'],
  ['restore', 'y', 'x'],
])('with different replica lists it finds its own: %s, %s, %s', async (...steps) => {
  const { startApp, restore } = await saved();
  let outcome;
  for (const step of steps.slice(0, 3)) {
    if (step === 'restore') outcome = restore();
    else startApp(step);
    await tick(50);
  }
  expect(await outcome()).toBe('follows rival');
});

test("with the same list it goes by the cluster's id, once its processor knows that", async () => {
  const { startApp, restore } = await saved(() => 'r');
  await settled(Promise.all(['y', 'x'].map(startApp).map(whenReady)));
  expect(await restore()()).toBe('follows rival');
});

test.each([[['y']], [['y', 'x']]])('until then it is ambiguous, with %j running', async (clusters) => {
  const { startApp, restore } = await saved(() => 'r');
  clusters.forEach(startApp);
  expect(await restore()()).toContain('ambiguous: this process uses the id "app" more than once');
});

test('so is a snapshot that holds only the id', async () => {
  const { startApp, restore } = await saved(undefined, (snapshot) => {
    snapshot.children.attachment.snapshot.origin = undefined;
    return snapshot;
  });
  ['y', 'x'].forEach(startApp);
  expect(await restore()()).toContain('ambiguous');
});

import { AsyncLocalStorage } from 'node:async_hooks';
import { getEventListeners } from 'node:events';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createActor, createMachine, fromCallback } from 'xstate';
import { settled, startCluster, tick, track, until } from '../../test-support/cluster';
import * as api from '../../xstate-elect/src/index';
import { electionMachine } from '../../xstate-elect/src/machines';

const { elect, getName, holdName, lead, leadershipMachine, watchLeader, whileLeader } = api;

describe("runs in its caller's async context:", () => {
  const request = new AsyncLocalStorage();
  const store = () => request.getStore();

  test('each job, in whichever term, and its abort listener', async () => {
    const cluster = await startCluster();
    const guest = request.run('first visitor', () => cluster.start('p'));
    const seen = [];
    const stop = new AbortController();
    for (const name of ['one', 'two']) {
      const job = ({ signal }) => {
        seen.push(`${name} ${store()}`);
        if (seen.length < 2)
          return new Promise((end) => signal.addEventListener('abort', () => end(seen.push(`${name} ${store()}`))));
      };
      request.run(name, () => track(lead(guest, { key: 'k', lease: 500, signal: stop.signal }, job)));
    }
    await until(() => seen.length === 1);
    cluster.network.partition(['p']);
    await tick(1000);
    cluster.network.heal();
    await until(() => seen.length === 4);
    expect(seen.sort()).toEqual(['one one', 'one one', 'one one', 'two two']);
  });

  test("whileLeader's job after another request's campaign, and a parent's onDone", async () => {
    const cluster = await startCluster();
    const processor = cluster.get('a');
    const seen = [];
    const note = () => void seen.push(store());
    const invoke = [
      { id: 'job', src: whileLeader(fromCallback(note)), input: { processor, key: 'k' } },
      { src: electionMachine, input: { processor, key: 'k' }, onDone: { actions: note } },
    ];
    const app = request.run('owner', () => createActor(createMachine({ invoke })).start());
    await until(() => seen.length === 2);
    for (const type of ['resign', 'campaign'])
      request.run('other', () => app.getSnapshot().children.job.send({ type }));
    await until(() => seen.length === 3);
    app.stop();
    expect(seen).toEqual(['owner', 'owner', 'owner']);
  });

  test("a watcher's listener and a processor's", async () => {
    const cluster = await startCluster();
    const a = cluster.get('a');
    const seen = new Set();
    request.run('watcher', () => watchLeader(a, { key: 'k' }, () => seen.add(`watch ${store()}`)));
    request.run('logger', () => a.on('*', () => seen.add(`on ${store()}`)));
    await settled(request.run('leader', () => lead(a, { key: 'k' }, () => tick(0))));
    expect([...seen].sort()).toEqual(['on logger', 'watch watcher']);
  });
});

test('twenty calls that share a signal put one listener on it, which goes with the last', async () => {
  const cluster = await startCluster();
  const stop = new AbortController();
  const { signal } = stop;
  const call = (key, job) => track(lead(cluster.get('a'), { key, signal }, job));
  await settled(lead(cluster.get('a'), { key: 'brief', signal }, () => {}));
  expect(getEventListeners(signal, 'abort')).toHaveLength(0);
  const untilAborted = (term) => new Promise((end) => term.signal.addEventListener('abort', end));
  const calls = Array.from({ length: 20 }, (_, index) => call(`k${index % 10}`, untilAborted));
  await tick(100);
  expect(getEventListeners(signal, 'abort')).toHaveLength(1);
  stop.abort('enough');
  await tick(100);
  expect(calls.map(({ error }) => error)).toEqual(Array(20).fill('enough'));
  expect(getEventListeners(signal, 'abort')).toHaveLength(0);
});

describe('an unknown option', () => {
  const machine = (logic) => (processor, more) =>
    createActor(logic, { input: { processor, key: 'k', ...more } })
      .start()
      .stop();
  const calls = {
    lead: (processor, more) => lead(processor, { key: 'k', lease: 500, ...more }, () => {}),
    holdName: (processor, more) => holdName(processor, { pool: 'p', size: 9, ...more }, () => {}),
    elect: (processor, more) => elect(processor, { key: 'k', timeout: 500, ...more }),
    getName: (processor, more) => getName(processor, { pool: 'p', size: 9, ...more }),
    watchLeader: (processor, more) => watchLeader(processor, { key: 'k', ...more }, () => {})(),
    leadershipMachine: machine(leadershipMachine),
    electionMachine: machine(electionMachine),
    startProcessor: (_, more) =>
      api.startProcessor({ replicas: ['a'], transport: fromCallback(() => {}), ...more }).stop(),
  };

  test.each(Object.keys(calls))('of %s warns once, and the call goes on', async (name) => {
    const cluster = await startCluster();
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    for (const more of [{}, { leese: 1 }, { leese: 2 }])
      await settled(Promise.resolve(calls[name](cluster.get('a'), more)));
    expect(warn.mock.calls).toEqual([[expect.stringContaining(`${name} ignores the unknown option "leese"`)]]);
  });

  test("of whileLeader is the job's", async () => {
    const cluster = await startCluster();
    const warn = vi.spyOn(console, 'warn');
    onTestFinished(() => warn.mockRestore());
    machine(whileLeader(fromCallback(() => {})))(cluster.get('a'), { month: 'May' });
    expect(warn).not.toHaveBeenCalled();
  });
});

import { once } from 'node:events';
import { createServer } from 'node:http';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { lacks } from '../../test-support/programs';
import * as onServer from '../../xstate-elect/src/index';
import { webSocketTransport as serverTransport } from '../../xstate-elect/src/node';
import { BROWSER, bundle, until, useBrowser } from './support/site';
import { LONG, leads, standing } from './support/tabs';

describe.skipIf(lacks(BROWSER))('the calls, in a browser', () => {
  const serve = useBrowser();
  let script;
  beforeAll(async () => {
    script = await bundle('tab.ts');
  });

  async function openTabs(count) {
    const site = await serve(script);
    const tabs = await Promise.all(Array.from({ length: count }, () => site.open()));
    const start = (id) => whenReady(Object.assign(window, { processor: startTabProcessor({ id }) }).processor);
    await Promise.all(tabs.map((tab, index) => tab.run(start, `tab-${index}`)));
    return tabs;
  }

  it('elects one winner for each key, and hands out each name once', async () => {
    const tabs = await openTabs(3);
    const keys = ['__proto__', 'a/b', '名前', 'cluster'];
    const callAll = (keys) =>
      Promise.all([
        Promise.all(keys.map((key) => elect(processor, { key, timeout: 50_000 }))),
        Promise.all([1, 2].map(() => getName(processor, { pool: 'p', size: 6, timeout: 50_000 }))),
      ]);
    const results = await Promise.all(tabs.map((tab) => tab.run(callAll, keys)));
    expect(keys.map((_, index) => results.filter(([elected]) => elected[index].won).length)).toEqual([1, 1, 1, 1]);
    expect(results.flatMap(([, names]) => names.map(({ name }) => name)).sort()).toEqual([0, 1, 2, 3, 4, 5]);
    await expect(tabs[0].run(() => getName(processor, { pool: 'p', size: 6 }))).rejects.toThrow('all 6 names');
  });

  it("passes a closed tab's name to a waiter, with a higher token", async () => {
    const tabs = await openTabs(3);
    const hold = (options) =>
      void holdName(processor, { pool: 'p', size: 2, ...options }, ({ name, token }) => {
        window.held = { name, token };
        return new Promise(() => {});
      });
    const heldBy = (tab) => until(async () => (await tab.run(() => window.held)) ?? expect.unreachable());
    await Promise.all([tabs[0].run(hold, LONG), tabs[1].run(hold, LONG)]);
    const [first, second] = [await heldBy(tabs[0]), await heldBy(tabs[1])];
    expect([first.name, second.name].sort()).toEqual([0, 1]);
    await tabs[2].run(hold, LONG);
    await tabs[0].close();
    expect(await heldBy(tabs[2])).toEqual({ name: first.name, token: first.token + 1 });
  });

  it('hands over from leadershipMachine to whileLeader, with its value shown to watchers', async () => {
    const [first, second] = await openTabs(2);
    await first.run((options) => {
      window.actor = createActor(leadershipMachine, { input: { processor, key: 'k', ...options } });
      return new Promise((resolve) => actor.on('leadership.acquired', resolve) && actor.start());
    }, LONG);
    await second.run((options) => {
      const job = fromCallback(({ input }) => void Object.assign(window, { token: input.token }));
      createActor(whileLeader(job), { input: { processor, key: 'k', value: { port: 7 }, ...options } }).start();
    }, LONG);
    await first.run(() => actor.send({ type: 'resign' }));
    await until(async () => expect(await second.run(() => window.token)).toBe(2));
    await until(async () =>
      expect(await first.run(() => actor.getSnapshot().context.leader)).toEqual({
        id: 'tab-1',
        token: 2,
        value: { port: 7 },
      }),
    );
  });

  it('leads at once after an actor that was started and stopped in one task, as StrictMode does', async () => {
    const [tab] = await openTabs(1);
    await tab.run((options) => {
      createActor(leadershipMachine, { input: { processor, key: 'k', ...options } })
        .start()
        .stop();
      stand(options);
    }, LONG);
    await leads(tab, 1);
  });

  it('lets a worker lead, and a tab take over when it is terminated', async () => {
    const site = await serve(script);
    const tab = await site.open();
    await tab.run((options) => {
      const source = `importScripts('${origin}/page.js'); stand(${JSON.stringify(options)});
        processor.on('leadership.acquired', () => postMessage(0));`;
      window.worker = new Worker(URL.createObjectURL(new Blob([source])));
      return new Promise((resolve) => worker.addEventListener('message', () => resolve()));
    }, LONG);
    const other = await standing(site, LONG);
    await tab.run(() => worker.terminate());
    await leads(other, 2);
  });

  it('lets a page take part in a cluster of servers', async () => {
    const site = await serve(script);
    const servers = ['a', 'b', 'c'].map((id) => [id, createServer().listen(0, '127.0.0.1')]);
    await Promise.all(servers.map(([, server]) => once(server, 'listening')));
    const replicas = Object.fromEntries(servers.map(([id, server]) => [id, `ws://127.0.0.1:${server.address().port}`]));
    const secret = 'shared by the servers and the page';
    const processors = servers.map(([id, server]) =>
      onServer.startProcessor({ id, replicas, transport: serverTransport({ server, secret }) }),
    );
    onTestFinished(async () => {
      await Promise.all(processors.map(onServer.stopProcessor));
      for (const [, server] of servers) server.close();
    });
    const tab = await site.open();
    const join = (replicas, secret) => {
      window.processor = startProcessor({ id: 'page', replicas, transport: webSocketTransport({ secret }) });
      stand({ lease: 600_000 });
      return elect(processor, { key: 'once', timeout: 50_000 });
    };
    expect(await tab.run(join, replicas, secret)).toEqual({ won: true, winner: 'page' });
    expect((await onServer.elect(processors[0], { key: 'once' })).won).toBe(false);
    let leader;
    onServer.watchLeader(processors[1], { key: 'k' }, (seen) => {
      leader = seen;
    });
    await until(() => expect(leader?.id).toBe('page'));
    await leads(tab, leader.token);
  });

  it('passes the conformance suite on BroadcastChannel', async () => {
    const tab = await (await serve(await bundle('conformance.ts'))).open();
    await expect(tab.run(() => checkBroadcast())).resolves.toBeGreaterThan(0);
  });
});

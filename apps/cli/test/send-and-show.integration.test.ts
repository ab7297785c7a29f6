import { describe, expect, it, onTestFinished } from 'vitest';
import { createActor } from 'xstate';
import { add, list } from '../../../packages/cluster-actors/test/machines';
import { startRedis } from '../../../packages/database-servers/src/index';
import { cli, until } from '../../../packages/test-support/cli';
import { lacks } from '../../../packages/test-support/programs';
import { singleton, startEntities, startProcessor, stopProcessor } from '../../../packages/xstate-elect/src/index';
import { webSocketTransport } from '../../../packages/xstate-elect/src/node';
import { redisDatabase } from '../../../packages/xstate-elect/src/redis';
import { expectRefusal, startCluster } from './support';

/** No test waits out this lease, and a busy machine cannot lose it. */
const lease = 600_000;

async function onReplicas() {
  const cluster = await startCluster();
  const replicas = Object.fromEntries(cluster.ids.map((id) => [id, `ws://127.0.0.1:${cluster.ports[id]}`]));
  return { ...cluster, options: () => ({ replicas, transport: webSocketTransport() }) };
}

async function onRedis() {
  const { url, stop } = await startRedis();
  onTestFinished(stop);
  return {
    cli: (args, options) => cli(args, { ...options, env: { XSTATE_ELECT_DATABASE: url } }),
    options: () => ({ database: redisDatabase(url) }),
  };
}

/** A copy of an app, with the singleton `list` and the kind `cart`. */
function startCopy(cluster, id) {
  const processor = startProcessor({ id, ...cluster.options() });
  onTestFinished(() => stopProcessor(processor));
  const actor = createActor(singleton(list), { input: { processor, key: 'list', lease } }).start();
  const carts = startEntities(processor, { kind: 'cart', machine: list, shards: 4, lease });
  return { processor, actor, carts };
}

async function itemsIn(running, stderr = /^$/) {
  const result = await running;
  expect(result).toMatchObject({ code: 0, stderr: expect.stringMatching(stderr) });
  return JSON.parse(result.stdout).context.items;
}

describe.each([
  ['replicas', onReplicas],
  ['Redis', onRedis],
])('on %s', (name, open) => {
  const test = it.skipIf(name === 'Redis' && lacks('redis-server'));
  test('sends and shows through a host, and looks at the stored state when there is none', async () => {
    const cluster = await open();
    const send = (key, event, ...flags) => cluster.cli(['send', key, JSON.stringify(event), ...flags]);
    const show = (...args) => cluster.cli(['show', ...args]);
    const early = send('list', add(1), '--id', 'once', '--timeout', '50s');
    const { processor, carts } = startCopy(cluster, 'x');
    expect(await itemsIn(early)).toEqual([1]);
    expect(await itemsIn(send('list', add(1), '--id', 'once'))).toEqual([1]);
    expect(await itemsIn(send('cart', add('tea\u009b'), '--entity', 'c 1'))).toEqual(['tea\u009b']);
    expect((await carts.read('c 1')).context).toEqual({ id: 'c 1', items: ['tea\u009b'] });
    expectRefusal(await send('list', { type: 'fail' }), /"list" refused: the step was undone: no such thing/);
    expectRefusal(await send('cart', add(2)), /"cart" is a kind of entities: name one with --entity/);
    expectRefusal(await show('cart', '--entity', 'c 2'), /nothing is stored for the entity "c 2" of "cart"\n/, 1);
    const state = { status: 'active', value: 'open', context: { items: [1] } };
    expect(JSON.parse((await show('list', '--json')).stdout)).toMatchObject({
      key: 'list',
      version: 1,
      stale: false,
      state,
    });

    await stopProcessor(processor);
    const unsent = send('list', add(3), '--timeout', '3s');
    const looked = await show('cart', '--entity', 'c 1');
    expect(await itemsIn(looked, /^warning: .* may be stale: no copy hosts it\n$/)).toEqual(['tea\u009b']);
    expect(looked.stdout).toContain('\n      "tea\\u009b"\n');
    expect(JSON.parse((await show('list', '--json')).stdout)).toMatchObject({ stale: true, state });
    expect((await cluster.cli(['status', 'cart'])).stdout).toMatch(/^cart +\(no host\) +4 of 4\n$/m);
    expectRefusal(await unsent, /no copy hosts the singleton "list", so the event was not sent/);
  });
});

it('tells an unknown outcome from a refusal, and shows the stored state of a host that is silent', async () => {
  const cluster = await onReplicas();
  const { processor } = startCopy(cluster, 'x');
  // As Windows PowerShell writes a file.
  const input = Buffer.from(`\ufeff${JSON.stringify(add('thé'), null, 2)}\r\n`, 'utf16le');
  await itemsIn(cluster.cli(['send', 'list', '-'], { input }));
  // It leaves as in a crash, so its lease stays.
  processor.stop();
  const [sent, shown, typo, notAKind] = await Promise.all([
    cluster.cli(['send', 'list', 'close', '--timeout', '3s']),
    cluster.cli(['show', 'list', '--timeout', '3s']),
    cluster.cli(['show', 'lsit']),
    cluster.cli(['show', 'list', '--entity', '1']),
  ]);
  expectRefusal(sent, /may or may not be applied: no answer .* its host is "x"/, 3);
  expect(await itemsIn(shown, /may be stale: its host "x" does not answer\n$/)).toEqual(['thé']);
  expectRefusal(typo, /no singleton "lsit" has ever been hosted/, 1);
  expectRefusal(notAKind, /"list" is a singleton: leave out --entity/);
  await Promise.all([cluster.replicas.b.kill(), cluster.replicas.c.kill()]);
  expectRefusal(await cluster.cli(['show', 'list', '--timeout', '500ms']), /no quorum/, 3);
});

it('shows singletons, shards and entities in status and /metrics', async () => {
  const cluster = await onReplicas();
  const status = async (...args) => (await cluster.cli(['status', '--timeout', '30s', ...args])).stdout;
  const metrics = async () => {
    const text = await (await fetch(`http://127.0.0.1:${cluster.ports.a}/metrics`)).text();
    expect(text).not.toMatch(/cart|"list"/);
    const lines = text.matchAll(/^xstate_elect_(entities|singletons|shards\w*) (\d+)$/gm);
    return Object.fromEntries([...lines].map(([, name, value]) => [name, Number(value)]));
  };
  const x = startCopy(cluster, 'x');
  await until(() => x.actor.getSnapshot().state !== undefined);
  const y = startCopy(cluster, 'y');
  for (const id of ['1', '2', '3']) await y.carts.ask(id, add(id));
  await y.carts.delete('2');
  await y.carts.read('4');
  const totals = { entities: 2, singletons: 1, shards: 4 };
  const hosts = ['x', 'y'].map((id) => ({ id, shards: 2 }));
  await until(async () =>
    expect(JSON.parse(await status('--json'))).toMatchObject({
      replicas: cluster.ids.map((id) => ({ id, totals })),
      leaders: [],
      singletons: [{ key: 'list', host: 'x', token: expect.any(Number) }],
      kinds: [{ kind: 'cart', shards: 4, hosts }],
    }),
  );
  expect(await status()).toMatch(
    /ENTITIES\na +voting +\S+ +\d+ +2\n[\s\S]*needed\nepoch 0, can take 1 more failure, spares: none\n\nSINGLETON .*\nlist +x +\d+\n\nKIND .*\ncart +x +2 of 4\ncart +y +2 of 4\n$/,
  );
  expect(JSON.parse(await status('cart', '--json'))).toMatchObject({ singletons: [], kinds: [{ hosts }] });
  await until(async () => expect(await metrics()).toEqual({ ...totals, shards_hosted: 4 }));

  await Promise.all([x, y].map(({ processor }) => stopProcessor(processor)));
  expect(await status()).toMatch(/no leader\n\nstored, with no host: 1 of 1 singletons, 4 of 4 shards\n$/);
  expect(await status('list')).toMatch(/^list +\(no host\) +-\n$/m);
  // A replica that has lost its state counts what it copies.
  await cluster.replicas.a.kill();
  await cluster.serve('a').says(/^ready: /m);
  await until(async () => expect(await metrics()).toEqual({ ...totals, shards_hosted: 0 }));
});

import { look, readHosted } from '@xstate-elect/cluster-actors/tools/index';
import { expect, it } from 'vitest';
import { createActor } from 'xstate';
import { settled, startCluster, tick } from '../../test-support/cluster';
import { lead, singleton, startEntities, stopProcessor } from '../../xstate-elect/src/index';
import { add, list } from './machines';

it('a look takes the latest of a quorum, and stores nothing', async () => {
  const cluster = await startCluster({ disks: true });
  const host = cluster.start('x');
  const carts = startEntities(host, { kind: 'cart', machine: list, shards: 4 });
  await settled(carts.ask('c', add(1)));
  cluster.network.partition(['a'], ['b', 'c', 'x']);
  await settled(carts.ask('c', add(2)));
  await settled(stopProcessor(host));
  cluster.network.heal();
  cluster.network.partition(['c'], ['a', 'b', 'g']);
  const guest = cluster.start('g');
  const checkpoints = () =>
    [...cluster.storages.values()].map(({ entries }) => [...entries].filter(([name]) => /^checkpoint:/.test(name)));
  const before = checkpoints();
  expect(before[0]).not.toEqual(before[1]);
  const lookAt = async (key, id) =>
    JSON.parse((await settled(look(guest, { key, isSingleton: id === '' }, id, 10_000))).snapshot);
  expect((await lookAt('cart', 'c')).context.items).toEqual([1, 2]);
  expect([await lookAt('cart', 'other'), await lookAt('other', 'c'), await lookAt('cart', '')]).toEqual([
    null,
    null,
    null,
  ]);
  expect(checkpoints()).toEqual(before);
});

it("tells hosts from a user's leader with a similar value, and hides their pools", async () => {
  const cluster = await startCluster();
  const processor = cluster.start('x');
  lead(processor, { key: 'mine', value: { shards: 1 } }, () => new Promise(() => {})).catch(() => {});
  createActor(singleton(list, { version: 2 }), { input: { processor, key: 'list' } }).start();
  startEntities(processor, { kind: 'a/b', machine: list, shards: 1 });
  await tick(3000);
  expect(await settled(readHosted(cluster.get('a'), {}))).toEqual({
    leaders: [{ key: 'mine', id: 'x', token: 1, value: { shards: 1 } }],
    singletons: [{ key: 'list', host: 'x', token: 1 }],
    kinds: [{ kind: 'a/b', shards: 1, hosts: [{ id: 'x', shards: 1 }] }],
  });
});

import { expect, test } from 'vitest';
import { fromCallback } from 'xstate';
import { settled, startCluster, tick, track, until } from '../../test-support/cluster';
import { elect, lead, watchLeader, whenReady } from '../../xstate-elect/src/index';

function quorumLog(processor) {
  const log = [];
  processor.on('*', ({ type }) => type.startsWith('quorum.') && log.push(`${type} ${hasQuorum(processor)}`));
  return log;
}
const hasQuorum = (processor) => processor.getSnapshot().context.hasQuorum;

/** The same network, without the transport's word of who is connected. */
const withoutNotices = (transport) => ({
  ...transport,
  start(snapshot, scope) {
    const parent = scope.self._parent;
    const send = parent._send.bind(parent);
    parent._send = (event) => event.type.endsWith('connected') || send(event);
    transport.start(snapshot, scope);
  },
});

test.each(['a', 'guest'])('%s says when its quorum goes and comes back, though it makes no call', async (id) => {
  const cluster = await startCluster();
  const processor = cluster.get(id) ?? cluster.start(id);
  await settled(whenReady(processor));
  const log = quorumLog(processor);
  cluster.network.partition(['c']);
  await tick(10_000);
  expect(log).toEqual([]);
  cluster.network.partition(['b'], ['c']);
  await until(() => log.length === 1, 1200);
  await tick(10_000);
  cluster.network.heal();
  await tick(50);
  expect(log).toEqual(['quorum.lost false', 'quorum.regained true']);
});

test('so it does when the other replicas stop and start again', async () => {
  const cluster = await startCluster({ disks: true });
  const log = quorumLog(cluster.get('a'));
  for (const id of ['b', 'c']) cluster.get(id).stop();
  await tick(5000);
  cluster.start('b');
  await tick(50);
  expect(log).toEqual(['quorum.lost false', 'quorum.regained true']);
});

test('over a transport that says nothing of its peers, its calls show it', async () => {
  const cluster = await startCluster();
  const guest = cluster.start('p', { transport: withoutNotices(cluster.network.transport) });
  await settled(whenReady(guest));
  const log = quorumLog(guest);
  cluster.network.partition(['b', 'c']);
  const call = track(elect(guest, { key: 'k' }));
  await tick(900);
  expect(log).toEqual([]);
  await tick(2000);
  cluster.network.heal();
  await until(() => call.status === 'resolved');
  expect(log).toEqual(['quorum.lost false', 'quorum.regained true']);
});

test('a guest that has never had a quorum loses none', async () => {
  const cluster = await startCluster();
  cluster.network.partition(['p']);
  const guest = cluster.start('p');
  const log = quorumLog(guest);
  await expect(settled(elect(guest, { key: 'k' }))).rejects.toThrow('no quorum');
  expect([log, hasQuorum(guest)]).toEqual([[], false]);
});

test("the transport's reason for a silent replica is in the event and in the error", async () => {
  const cluster = await startCluster();
  const transport = fromCallback(({ sendBack }) => sendBack({ type: 'disconnected', peer: 'b', reason: 'no\nTLS' }));
  const guest = cluster.start('p', { transport });
  await expect(settled(elect(guest, { key: 'k' }))).rejects.toMatchObject({
    message: 'no quorum: no answer from a, b, c (b: no\\u000aTLS)',
    unreachable: ['a', 'b', 'c'],
  });
});

test.each([1300, 1600, 3000])('at a round trip of %i ms a cluster forms, and a wiped replica joins', async (ms) => {
  const cluster = await startCluster({ delay: ms / 2 });
  cluster.start('a');
  await until(() => cluster.isReady('a'));
  const [leader, watcher] = ['p', 'q'].map((id) => cluster.start(id));
  await settled(Promise.all([leader, watcher].map(whenReady)));
  const log = quorumLog(watcher);
  track(lead(leader, { key: 'k', lease: 30_000 }, () => new Promise(() => {})));
  await tick(2 * ms);
  const seen = [];
  watchLeader(watcher, { key: 'k' }, (one) => seen.push(one?.id));
  await tick(60_000);
  expect([seen, log]).toEqual([['p'], []]);
});

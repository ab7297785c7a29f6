import { describe, expect, it } from 'vitest';
import { startCluster, tick, until } from '../../test-support/cluster';
import { watchLeader } from '../../xstate-elect/src/index';
import { embed, office } from './office';

async function queueOf(waiters) {
  const cluster = await startCluster();
  const { terms, stand } = office();
  const leader = stand(cluster.start('leader'));
  await until(() => terms.length === 1);
  const queue = [];
  for (let place = 0; place < waiters; place++) {
    queue.push(embed({ processor: cluster.start(`w${place}`) }));
    await tick(10);
  }
  return { cluster, leader, queue };
}

describe('news of a hand-over', () => {
  it('reaches the front of the queue and watchers at once, and the back soon after', async () => {
    const { cluster, leader, queue } = await queueOf(6);
    let watched;
    watchLeader(cluster.start('watcher'), { key: 'k' }, (seen) => {
      watched = seen?.id;
    });
    await until(() => watched === 'leader');
    const known = () => [watched, ...queue.map((waiter) => waiter.leader()?.id)];

    leader.resign();
    await tick(9);
    expect(known()).toEqual(['w0', 'w0', 'w0', 'w0', 'w0', 'leader', 'leader']);
    await tick(20);
    expect(known()).toEqual(Array(7).fill('w0'));
  });

  it('gives the back of the queue its turn when the front has gone', async () => {
    const { cluster, leader, queue } = await queueOf(5);
    for (const id of ['w0', 'w1', 'w2']) cluster.get(id).stop();

    leader.resign();
    expect(await until(() => queue[3].story().length > 0)).toBeLessThan(70);
    expect(queue[4].story()).toEqual([]);
  });
});

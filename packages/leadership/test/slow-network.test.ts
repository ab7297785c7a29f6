import { expect, test } from 'vitest';
import { fromCallback } from 'xstate';
import { startCluster, tick, until } from '../../test-support/cluster';
import { watchLeader } from '../../xstate-elect/src/index';
import { office } from './office';

const LEASE = 30_000;
const LAG = 1500;

/** All that it sends leaves late. */
const lagging = ({ config }) =>
  fromCallback((scope) =>
    config({ ...scope, receive: (listener) => scope.receive((event) => setTimeout(() => listener(event), LAG)) }),
  );

test('a waiter whose round trips take over a second sees the leader, and follows it when it crashes', async () => {
  const { start, network } = await startCluster();
  const { stand, terms } = office();
  const p = start('p');
  stand(p, { lease: LEASE });
  await until(() => terms.length === 1);
  const q = start('q', { transport: lagging(network.transport) });
  const seen = [];
  watchLeader(q, { key: 'k' }, (leader) => seen.push(leader?.id));
  stand(q, { lease: LEASE });
  await tick(4 * LAG);
  expect(seen).toContain('p');
  p.stop();
  expect(await until(() => terms.length === 2)).toBeLessThan(LEASE + 3 * LAG);
});

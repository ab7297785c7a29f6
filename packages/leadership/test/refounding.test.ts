import { expect, test } from 'vitest';
import { settled, startCluster, tick, track, until } from '../../test-support/cluster';
import { elect, holdName, lead, whenReady } from '../../xstate-elect/src/index';

const calls = {
  lead: (processor, job) => lead(processor, { key: 'k', lease: 5000 }, job),
  holdName: (processor, job) => holdName(processor, { pool: 'p', size: 1, lease: 5000 }, job),
};

/** `p` holds the key and is cut off, so it will not learn that every replica has lost its state. */
async function refounded(call) {
  const cluster = await startCluster();
  const [p, q] = ['p', 'q'].map((id) => cluster.start(id));
  await settled(whenReady(q));
  let old;
  track(call(p, (term) => new Promise(() => (old = term))));
  await until(() => old);
  cluster.network.partition(['p']);
  for (const id of cluster.replicas) cluster.start(id);
  await until(() => cluster.replicas.every(cluster.isReady));
  return { q, old };
}

test.each(Object.keys(calls))('%s on a guest that knew the old cluster waits out its leader', async (name) => {
  const { q, old } = await refounded(calls[name]);
  expect(
    await settled(
      calls[name](q, () => old.remaining()),
      5100,
    ),
  ).toBeLessThan(0);
});

test('so does a call that is made after the guest has learned of the change, for what is left of a lease', async () => {
  const { q, old } = await refounded(calls.lead);
  await expect(settled(elect(q, { key: 'other' }))).rejects.toThrow('new cluster');
  await tick(2000);
  expect(
    await settled(
      calls.lead(q, () => old.remaining()),
      3100,
    ),
  ).toBeLessThan(0);
  await settled(
    calls.lead(q, () => {}),
    50,
  );
});

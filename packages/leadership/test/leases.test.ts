import { describe, expect, test } from 'vitest';
import { settled, skewedClock, startCluster, tick, until } from '../../test-support/cluster';
import { script } from '../../test-support/script';
import { lead, watchLeader, whenReady } from '../../xstate-elect/src/index';
import { leadershipMachine } from '../../xstate-elect/src/machines';
import { embed, LEASE, office } from './office';

describe.each(['fast', 'paper'])('under the %s protocol', (protocol) => {
  test("a leader that is cut off is told to stop, a grace before anyone else's work starts", async () => {
    const { network, start } = await startCluster({ protocol });
    const { stand, terms } = office();
    stand(start('p'), { windDown: 190 });
    await until(() => terms.length === 1);
    stand(start('q'));
    await tick(3 * LEASE);
    network.partition(['p']);
    expect(await until(() => terms.length === 2)).toBeLessThan(1.2 * LEASE);
    expect(terms[1].began - terms[0].aborted).toBeGreaterThanOrEqual(LEASE / 5);
  });

  test('a healthy leader stays, whoever else stands and whichever one replica is down', async () => {
    const { start, get, replicas } = await startCluster({ protocol, delay: [0, 10] });
    const { stand, terms, running } = office();
    stand(start('p'));
    await until(() => terms.length === 1);
    for (const id of replicas) {
      get(id).stop();
      stand(start(`rival-${id}`));
      await tick(2 * LEASE);
      await settled(whenReady(start(id)));
    }
    expect(running()).toEqual([terms[0]]);
  });

  test('a candidate that vanishes halfway is followed within a lease and one election', async () => {
    const { network, start } = await startCluster({ protocol });
    const { stand, terms } = office();
    const p = start('p');
    stand(p);
    await tick(protocol === 'fast' ? 1 : 7);
    p.stop();
    network.heal();
    stand(start('q'));
    expect(await until(() => terms.length === 1)).toBeLessThan(LEASE + 100);
    expect(terms[0]).toMatchObject({ id: 'q', token: 2 });
  });

  test('a contended election that takes longer than the lease ends with a leader', async () => {
    const { start, network } = await startCluster({ protocol, delay: [10, 15] });
    const { stand, terms } = office();
    // Each of three candidates reaches another replica first.
    network.partition(['p0', 'a'], ['p1', 'b'], ['p2', 'c']);
    for (let index = 0; index < 12; index++) stand(start(`p${index}`), { lease: 150, grace: 0 });
    await tick(16);
    network.heal();
    expect(await until(() => terms.length === 1)).toBeGreaterThan(150);
    await tick(3000);
    expect(terms).toHaveLength(1);
  });

  test('tokens rise strictly through fifty hand-overs with restarts between them', async () => {
    const { start, replicas } = await startCluster({ protocol });
    const [p, q] = [start('p'), start('q')];
    const tokens = [];
    for (let round = 0; round < 50; round++) {
      tokens.push(await settled(lead(round % 2 ? p : q, { key: 'k', lease: LEASE }, ({ token }) => token)));
      await settled(whenReady(start(replicas[round % 3])));
    }
    expect(tokens).toEqual(tokens.map((_, index) => index + 1));
  });
});

test('after an event loop blocked for three leases, the very first isLeader() is false, and lost comes once', async () => {
  const { start } = await startCluster();
  const { stand, terms } = office();
  const clock = skewedClock();
  const p = start('p', { clock });
  const losses = [];
  p.on('leadership.lost', ({ reason }) => losses.push(reason));
  stand(p);
  await until(() => terms.length === 1);
  expect(terms[0].isLeader()).toBe(true);
  Object.assign(clock.skew, { mono: 3 * LEASE, wall: 3 * LEASE });
  expect(terms[0].isLeader()).toBe(false);
  expect(terms[0].signal.aborted).toBe(true);
  await tick(3 * LEASE);
  expect(losses).toEqual(['expired']);
});

test('after a sleep, which only the wall clock shows, isLeader() is false and stays so if that clock goes back', async () => {
  const { start } = await startCluster();
  const { stand, terms } = office();
  const clock = skewedClock();
  stand(start('p', { clock }), { windDown: 100 });
  await until(() => terms.length === 1);
  clock.skew.wall = LEASE;
  expect(terms[0].isLeader()).toBe(false);
  clock.skew.wall = 0;
  expect(terms[0].isLeader()).toBe(false);
});

test('a leader that sleeps in the middle of a renewal is told to stop at its next resend', async () => {
  const { start, network } = await startCluster();
  const { stand, terms } = office();
  const clock = skewedClock();
  stand(start('p', { clock }), { lease: 60_000 });
  await until(() => terms.length === 1);
  network.partition(['p']);
  await tick(20_000);
  clock.skew.wall = 3_600_000;
  expect(await until(() => terms[0].aborted)).toBeLessThanOrEqual(1000);
});

test.each([3_600_000, -3_600_000])(
  'when the wall clock jumps %d ms there is one leader within two leases',
  async (jump) => {
    const { start, replicas } = await startCluster({ disks: true });
    const { stand, running } = office();
    const clock = skewedClock();
    for (const id of replicas) stand(start(id, { clock }));
    await tick(LEASE);
    clock.skew.wall = jump;
    await tick(2 * LEASE);
    expect(running().map((term) => term.isLeader())).toEqual([true]);
  },
);

test("a renewal's replies that arrive after the lease has ended leave it ended", () => {
  const { world, start, flow, inFlight, wait } = script();
  const { clock } = world.host('p');
  const skew = { mono: 0 };
  const own = {
    setTimeout: clock.setTimeout.bind(clock),
    clearTimeout: clock.clearTimeout.bind(clock),
    now: () => clock.now() + skew.mono,
  };
  const { story, child } = embed({ processor: start('p', { clock: own }) }, leadershipMachine);
  flow();
  wait(LEASE / 3);
  expect(inFlight().map(({ message }) => message.body.op)).toEqual(['renew', 'renew', 'renew']);
  flow(({ from }) => from === 'p');
  skew.mono = LEASE / 2;
  flow(({ to }) => to === 'p');
  expect(story()).toEqual([1, 'expired']);
  expect(child.getSnapshot().value).toBe('follower');
});

test('a connection that drops and returns in mid-campaign gives one campaign and one leader', async () => {
  const { network, start } = await startCluster();
  const { story } = embed({ processor: start('p') });
  await tick(1);
  network.partition(['p']);
  await tick(3 * LEASE);
  network.heal();
  await tick(3 * LEASE);
  expect(story()).toEqual([1]);
});

test('someone leads again when a partition heals after everyone has given up', async () => {
  const { network, get, replicas } = await startCluster();
  const { stand, running } = office();
  const calls = replicas.map((id) => stand(get(id)));
  await tick(LEASE);
  network.partition(['a'], ['b'], ['c']);
  await tick(60 * LEASE);
  expect(running()).toEqual([]);
  network.heal();
  expect(await until(() => running().length === 1)).toBeLessThan(LEASE);
  expect(calls.map(({ status }) => status)).toEqual(['pending', 'pending', 'pending']);
});

test('through ten flaps, acquired and lost alternate and at most one copy of the job runs', async () => {
  const { network, start } = await startCluster();
  const p = start('p');
  const { story } = embed({ processor: p, key: 'other' });
  const { stand, terms } = office();
  stand(p, { windDown: 2.5 * LEASE });
  for (let flap = 1; flap <= 10; flap++) {
    await until(() => terms.length === flap && story().length === 2 * flap - 1);
    network.partition(['p']);
    await tick(LEASE);
    network.heal();
  }
  expect(story().slice(0, 20)).toEqual(terms.slice(0, 10).flatMap((_, index) => [index + 1, 'expired']));
});

test('a follower and a watcher go through a failover, and end on the new leader', async () => {
  const { start, get } = await startCluster();
  const { stand, terms } = office();
  const seen = [];
  const stop = watchLeader(start('w'), { key: 'k' }, (leader) => seen.push(leader));
  await tick(10);
  stand(start('p'), { value: { url: 'p:1' } });
  await tick(10);
  stand(start('q'));
  const follower = embed({ processor: start('f') });
  await tick(10);
  follower.child.send({ type: 'resign' });
  await tick(20 * LEASE);
  expect(follower.leader()).toEqual({ id: 'p', token: 1, value: { url: 'p:1' } });
  get('p').stop();
  await until(() => terms.length === 2);
  await tick(10);
  expect(seen.filter(Boolean)).toEqual([
    { id: 'p', token: 1, value: { url: 'p:1' } },
    { id: 'q', token: 2 },
  ]);
  expect([seen[0], follower.leader(), follower.child.getSnapshot().context.leader]).toEqual([
    null,
    seen.at(-1),
    seen.at(-1),
  ]);
  stop();
  get('q').stop();
  await tick(3 * LEASE);
  expect([seen.at(-1).id, follower.leader()]).toEqual(['q', null]);
});

test('a watcher that is cut off stops naming a leader', async () => {
  const { start, network } = await startCluster();
  const seen = [];
  office().stand(start('p'));
  await tick(10);
  watchLeader(start('w'), { key: 'k' }, (leader) => seen.push(leader?.id));
  await tick(10);
  network.partition(['w']);
  await tick(LEASE + 1100);
  network.heal();
  await tick(10);
  expect(seen).toEqual(['p', undefined, 'p']);
});

test('a leader that meets a new cluster gives up, and releases nothing there', async () => {
  const { start, network, replicas, get } = await startCluster();
  const p = start('p');
  const events = [];
  p.on('*', ({ type }) => events.push(type));
  const old = office();
  old.stand(p, { lease: 60_000 });
  await tick(10);
  network.partition(['p']);
  for (const id of replicas) get(id).stop();
  await tick(10);
  await settled(Promise.all(replicas.map((id) => whenReady(start(id)))));
  const fresh = office();
  fresh.stand(start('q'));
  await tick(10);
  network.heal();
  await tick(30_000);
  expect(events.filter((type) => /cluster|lost/.test(type))).toEqual(['cluster.changed', 'leadership.lost']);
  expect([old.terms.length, old.running().length]).toEqual([1, 0]);
  expect(fresh.running()).toMatchObject([{ id: 'q', token: 1 }]);
});

test.each([
  [{ key: '' }, 'the key must be non-empty text'],
  [{ lease: 5 }, 'the lease must be from 20 to 3600000 ms'],
  [{ lease: Number.NaN }, 'the lease must be from 20 to 3600000 ms'],
  [{ lease: 1000, grace: 1000 }, 'the grace must be from 0 to 800 ms'],
  [{ value: 1n }, 'the value must be JSON'],
  [{ value: 'x'.repeat(5000) }, 'the value is longer than the limit of 4096 characters'],
  [{ value: JSON.parse(`${'['.repeat(40)}${']'.repeat(40)}`) }, 'the value is deeper than the limit of 32'],
])('bad input is refused by name: %#', async (options, message) => {
  const { get } = await startCluster();
  await expect(lead(get('a'), { key: 'k', ...options }, () => {})).rejects.toThrow(message);
});

test('a leader with the other protocol is refused, and does not wait for ever', async () => {
  const { start } = await startCluster();
  await expect(settled(lead(start('p', { protocol: 'paper' }), { key: 'k' }, () => {}))).rejects.toThrow(
    'its protocol',
  );
});

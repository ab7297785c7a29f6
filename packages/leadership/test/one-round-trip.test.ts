import { describe, expect, test } from 'vitest';
import { settled, startCluster, tick, track, until } from '../../test-support/cluster';
import { lead, whenReady } from '../../xstate-elect/src/index';

const ROUND_TRIP = 20;

/** Takes the key and lets it go. Returns the token, and how many round trips the taking took. */
function take(processor, key) {
  const began = performance.now();
  return settled(
    lead(processor, { key }, ({ token }) => [token, Math.round((performance.now() - began) / ROUND_TRIP)]),
  );
}

async function startGuests() {
  const cluster = await startCluster({ delay: ROUND_TRIP / 2 });
  const guests = ['p', 'q'].map((id) => cluster.start(id));
  await settled(Promise.all(guests.map(whenReady)));
  return { cluster, p: guests[0], q: guests[1] };
}

describe('a free key takes one round trip', () => {
  test('whoever led it before', async () => {
    const { p, q } = await startGuests();
    expect([await take(p, 'k'), await take(q, 'k'), await take(p, 'k')]).toEqual([
      [1, 1],
      [2, 1],
      [3, 1],
    ]);
  });

  test("after its leader's crash", async () => {
    const { p, q } = await startGuests();
    track(lead(p, { key: 'k' }, () => new Promise(() => {})));
    await tick(100);
    p.stop();
    await tick(5100);
    expect(await take(q, 'k')).toEqual([2, 1]);
  });

  test('after it was forgotten, with a token above the floor', async () => {
    const { p, q } = await startGuests();
    for (let term = 1; term <= 3; term++) await take(p, 'k');
    await tick(70_000);
    expect([await take(q, 'k'), await take(q, 'other')]).toEqual([
      [4, 1],
      [4, 1],
    ]);
  });

  test('and one more where a replica has missed terms, which it then catches up on', async () => {
    const { cluster, p, q } = await startGuests();
    cluster.network.partition(['c']);
    for (let term = 1; term <= 3; term++) await take(p, 'k');
    await tick(100);
    cluster.network.partition(['a']);
    expect([await take(q, 'k'), await take(q, 'k')]).toEqual([
      [4, 2],
      [5, 1],
    ]);
  });
});

describe("a processor's leases", () => {
  async function holdMany(cluster, count) {
    const renewals = [];
    const inspect = ({ type, actorRef }) =>
      type === '@xstate.actor' && actorRef.id === 'renew' && renewals.push(actorRef);
    const processor = cluster.start('p', { inspect });
    const terms = [];
    for (let n = 0; n < count; n++) {
      track(lead(processor, { key: `k${n}`, lease: 1000 }, (term) => new Promise(() => terms.push(term))));
      await tick(37);
    }
    await until(() => terms.length === count);
    return { terms, renewals, lost: () => terms.filter(({ signal }) => signal.aborted).length };
  }

  test('are renewed in one request, however far apart they began', async () => {
    const { renewals, lost } = await holdMany(await startCluster(), 30);
    await tick(1000);
    renewals.length = 0;
    await tick(10_000);
    // A lease of a second is renewed every 0.3 s.
    expect(renewals.length).toSatisfy((count) => count >= 30 && count <= 35);
    expect(lost()).toBe(0);
  });

  test('stay through the loss of a replica, and all end in time without a quorum', async () => {
    const cluster = await startCluster();
    const { lost } = await holdMany(cluster, 10);
    cluster.get('a').stop();
    await tick(3000);
    expect(lost()).toBe(0);
    cluster.get('b').stop();
    await tick(780);
    expect(lost()).toBe(10);
  });
});

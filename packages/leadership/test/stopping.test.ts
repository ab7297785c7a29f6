import { describe, expect, test, vi } from 'vitest';
import { createActor, createMachine, fromCallback, fromPromise, sendParent, setup } from 'xstate';
import { settled, startCluster, tick, track, until } from '../../test-support/cluster';
import { lead, ProcessorStoppedError, stopProcessor, whileLeader } from '../../xstate-elect/src/index';
import { embed, LEASE, office, sleep } from './office';

async function leaderAndWaiter(options) {
  const cluster = await startCluster();
  const { stand, terms } = office();
  const p = cluster.start('p');
  const first = stand(p, options);
  await tick(10);
  stand(cluster.start('q'));
  await tick(10);
  return { ...cluster, p, first, terms };
}

test('when the leader resigns, the next leads within two round trips', async () => {
  const { first, terms } = await leaderAndWaiter({});
  first.resign();
  await tick(4);
  expect(terms.map(({ id }) => id)).toEqual(['p', 'q']);
  expect(first).toMatchObject({ status: 'rejected', error: 'resigned' });
});

test('a job that needs longer than its lease to wind down keeps the lease until it has', async () => {
  const { p, first, terms } = await leaderAndWaiter({ lease: 100, windDown: 300 });
  const stopped = track(stopProcessor(p));
  await tick(299);
  expect([terms.length, terms[0].isLeader(), stopped.status]).toEqual([1, true, 'pending']);
  await tick(10);
  expect([terms.length, stopped.status]).toEqual([2, 'resolved']);
  expect(first.error).toEqual(new ProcessorStoppedError('p'));
});

test('when a clean-up never returns, lost is on time, stopping ends after the grace and 2 s, and the lease runs out', async () => {
  const { start } = await startCluster();
  const p = start('p');
  const log = [];
  p.on('leadership.lost', ({ reason }) => log.push(reason));
  track(lead(p, { key: 'k', lease: LEASE, grace: 100 }, () => new Promise(() => {})));
  await tick(10);
  const { stand, terms } = office();
  stand(start('q'));
  const stopped = track(stopProcessor(p));
  expect(log).toEqual(['resigned']);
  expect(await until(() => stopped.status === 'resolved')).toBe(2100);
  expect(await until(() => terms.length === 1)).toBeGreaterThan(LEASE / 2);
});

test("a job's result or error resigns, and becomes the call's", async () => {
  const a = (await startCluster()).get('a');
  const failure = new Error('no luck');
  const failing = lead(a, { key: 'k' }, () => Promise.reject(failure));
  await expect(settled(failing, 20)).rejects.toBe(failure);
  expect(
    await settled(
      lead(a, { key: 'k' }, ({ token }) => token),
      20,
    ),
  ).toBe(2);
});

test('the outer signal ends a wait, and a candidacy that it cuts short holds nobody up', async () => {
  const { start } = await startCluster();
  const { stand, terms } = office();
  const hasty = stand(start('p'));
  hasty.resign();
  await tick(5);
  stand(start('q'));
  expect(await until(() => terms.length === 1)).toBeLessThan(50);
  const waiter = stand(start('r'));
  await tick(20);
  waiter.resign();
  await tick(0);
  expect([hasty.error, waiter.error, terms.length]).toEqual(['resigned', 'resigned', 1]);
});

describe('leadershipMachine', () => {
  test('resigns, stands by, and campaigns again', async () => {
    const { get } = await startCluster();
    const { child, story } = embed({ processor: get('a') });
    await tick(10);
    child.send({ type: 'resign' });
    await tick(5 * LEASE);
    expect(story()).toEqual([1, 'resigned']);
    child.send({ type: 'campaign' });
    await tick(10);
    expect(story()).toEqual([1, 'resigned', 2]);
  });

  test("gives its parent's work the grace when the processor stops, and does not take the parent down", async () => {
    const { start } = await startCluster();
    const p = start('p');
    const first = embed({ processor: p });
    await tick(10);
    const second = embed({ processor: start('q') });
    await tick(10);
    void stopProcessor(p);
    expect(first.story()).toEqual([1, 'resigned']);
    expect(await until(() => second.story().length === 1)).toBe(LEASE / 5 + 5);
    expect(first.parent.getSnapshot().status).toBe('active');
  });

  test('does not lead on after a machine above it has thrown', async () => {
    const { start } = await startCluster();
    const work = vi.fn(() => () => {});
    const parent = createActor(
      createMachine({
        invoke: { src: whileLeader(fromCallback(work)), input: { processor: start('p'), key: 'k', lease: LEASE } },
        on: { boom: { actions: () => JSON.parse('{') } },
      }),
    );
    parent.subscribe({ error: () => {} });
    parent.start();
    await tick(10);
    parent.send({ type: 'boom' });
    await tick(2 * LEASE);
    expect(
      await settled(
        lead(start('q'), { key: 'k' }, () => 'led'),
        20,
      ),
    ).toBe('led');
    await tick(5 * LEASE);
    expect(work).toHaveBeenCalledOnce();
  });
});

describe('whileLeader', () => {
  const windingDown = (log) =>
    fromPromise(async ({ input, signal }) => {
      log.push(`start ${input.token}`);
      await new Promise((resolve) => signal.addEventListener('abort', resolve));
      await sleep(150);
      log.push(`end ${input.token}`);
    });

  async function twoCopies(job) {
    const { start, get } = await startCluster();
    const logic = whileLeader(job);
    const first = embed({ processor: start('p') }, logic);
    await tick(10);
    const second = embed({ processor: start('q') }, logic);
    await tick(10);
    return { first, second, logic, get, start };
  }

  test.each([
    ['a promise', windingDown],
    [
      'a machine with an inline promise',
      (log) =>
        createMachine({
          context: ({ input }) => input,
          invoke: { src: windingDown(log), input: ({ context }) => context },
        }),
    ],
    [
      'a machine with a named promise',
      (log) =>
        setup({ actors: { work: windingDown(log) } }).createMachine({
          context: ({ input }) => input,
          invoke: { src: 'work', input: ({ context }) => context },
        }),
    ],
  ])('releases as soon as %s has settled, and no sooner', async (_, job) => {
    const log = [];
    const { first } = await twoCopies(job(log));
    first.child.send({ type: 'resign' });
    expect(await until(() => log.length === 3)).toBe(155);
    expect(log).toEqual(['start 1', 'end 1', 'start 2']);
  });

  test('lets the lease run out under a promise that never ends, and can still lead again', async () => {
    const { first, second } = await twoCopies(fromPromise(() => new Promise(() => {})));
    first.child.send({ type: 'resign' });
    expect(await until(() => second.story().length === 1)).toBeGreaterThan(LEASE / 5 + 2000 + LEASE / 2);
    first.child.send({ type: 'campaign' });
    second.parent.stop();
    await until(() => first.story().length === 3, LEASE / 5 + 2000 + 2 * LEASE);
  });

  test('aborts the work when its parent is stopped, and a successor starts as soon as it has settled', async () => {
    const log = [];
    const { first } = await twoCopies(windingDown(log));
    first.parent.stop();
    expect(await until(() => log.length === 3)).toBe(155);
    expect(log).toEqual(['start 1', 'end 1', 'start 2']);
  });

  test.each(['before', 'after'])(
    'a snapshot saved while leading is restored as a follower, %s its processor starts',
    async (when) => {
      const log = [];
      const { first, second, logic, get, start } = await twoCopies(windingDown(log));
      const snapshot = JSON.parse(JSON.stringify(first.parent.getPersistedSnapshot()));
      expect(snapshot.children.child.snapshot.context.processor).toBe('p');
      first.parent.stop();
      get('p').stop();
      await until(() => second.story().length === 1);
      if (when === 'after') start('p');
      const restored = embed({}, logic, snapshot);
      if (when === 'before') start('p');
      await tick(3 * LEASE);
      expect([restored.child.getSnapshot().value, restored.story()]).toEqual(['follower', ['expired']]);
      expect(log).toEqual(['start 1', 'end 1', 'start 2']);
      second.child.send({ type: 'resign' });
      await until(() => log.includes('start 3'), 200);
    },
  );

  test("passes its input and the token in, and the job's events and output out", async () => {
    const processor = (await startCluster()).get('a');
    const job = createMachine({
      context: ({ input }) => input,
      entry: sendParent({ type: 'progress' }),
      initial: 'working',
      states: { working: { after: { 5: 'finished' } }, finished: { type: 'final' } },
      output: ({ context }) => context,
    });
    const { events } = embed({ processor, size: 50 }, whileLeader(job));
    await tick(20);
    expect(events.map(({ type }) => type).filter((type) => type !== 'leadership.changed')).toEqual([
      'leadership.acquired',
      'progress',
      'leadership.lost',
      'xstate.done.actor.child',
    ]);
    expect(events.at(-1).output).toEqual({ processor, key: 'k', lease: LEASE, size: 50, token: 1 });
  });

  test("stops all of a job that throws, resigns, and reaches the parent's onError", async () => {
    const stopped = vi.fn();
    const job = createMachine({
      invoke: { src: fromCallback(() => stopped) },
      after: { 50: { actions: () => JSON.parse('{') } },
    });
    const { first, second } = await twoCopies(job);
    await tick(40);
    expect(stopped).toHaveBeenCalledOnce();
    expect(first.events.at(-1).error).toBeInstanceOf(SyntaxError);
    expect(second.story()).toEqual([2]);
  });
});

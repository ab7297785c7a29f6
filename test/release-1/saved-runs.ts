import { vi } from 'vitest';
import { embed, occupy, startApp } from './embedding';

// Runs that take the published machines through their states. `wait` lets time pass and saves snapshots as it does.

export const callRuns = [
  async function succeeds({ start, wait }) {
    start();
    await wait(1000);
  },
  async function meetsRival({ app, target, start, wait }) {
    app.rival['pool' in target ? 'getName' : 'elect'](target).catch(() => undefined);
    start();
    await wait(2000);
  },
  async function findsNoQuorum({ app, start, wait }) {
    app.network.partition(['p']);
    start();
    await wait(11_000);
  },
];

export const leadershipRuns = [
  async function followsLeadsLapsesAndResigns({ app, target, start, wait }) {
    const rival = occupy(app, target);
    await wait(300);
    const { actor, jobs } = start();
    await wait(300);
    rival.release();
    await wait(800);
    app.network.partition(['p']);
    await wait(1200);
    app.network.heal();
    await wait(2000);
    actor.send({ type: 'resign' });
    await wait(300);
    actor.send({ type: 'campaign' });
    await wait(800);
    jobs.at(-1)?.finish('finished');
    await wait(100);
  },
  async function stopsWhileLeading({ app, start, wait }) {
    start();
    await wait(400);
    app.p.stopProcessor();
    await wait(500);
  },
  async function hasJobThatFails({ start, wait }) {
    const { jobs } = start();
    await wait(400);
    jobs[0]?.finish(Promise.reject('the job failed'));
    await wait(100);
  },
  async function findsNoProcessor({ app, start, wait }) {
    app.p.crash();
    start();
    await wait(10);
  },
  async function stopsAsItLapses({ app, start, wait }) {
    const { heard } = start();
    await wait(400);
    app.network.partition(['p']);
    for (let ms = 0; ms < 1000 && !heard.some(({ type }) => type === 'leadership.lost'); ms += 10) await wait(10);
    app.p.stopProcessor();
    await wait(500);
  },
];

/** The state of an actor and of all below it. */
const statesIn = ({ status, value, children = {} }) => [
  status,
  value,
  Object.entries(children).map(([id, { snapshot }]) => [id, statesIn(snapshot)]),
];

/** The published machine's own part of a snapshot. A parent that has ended has none. */
export const machineIn = (snapshot, { embedded }) => (embedded ? snapshot.children.child?.snapshot : snapshot);

/**
 * Saves, as JSON, every snapshot that `version` goes through in these runs. Of those that differ only in times, ids and
 * counts, it returns the first.
 */
export async function saveSnapshots(version, subject, runs) {
  const saved = new Map();
  for (const run of runs) {
    const app = await startApp(version, subject.protocol);
    let save = () => {};
    function start() {
      const embedding = embed(version, subject, { input: { processor: 'p', ...subject.target, ...subject.options } });
      save = () => {
        const snapshot = JSON.parse(JSON.stringify(embedding.actor.getPersistedSnapshot()));
        const { standing, stopping, outcome, token } = machineIn(snapshot, subject)?.context ?? {};
        const shape = JSON.stringify([statesIn(snapshot), standing, stopping, outcome, Boolean(token)]);
        if (!saved.has(shape)) saved.set(shape, { snapshot, label: `${run.name}: ${shape}` });
      };
      save();
      embedding.actor.subscribe({ next: () => save(), error() {} });
      embedding.actor.start();
      return embedding;
    }
    // A child's step is no step of its parent, so subscribing alone would miss it.
    async function wait(ms) {
      let isOver = false;
      setTimeout(() => {
        isOver = true;
      }, ms);
      save();
      while (!isOver) {
        await vi.advanceTimersToNextTimerAsync();
        save();
      }
    }
    await run({ app, target: subject.target, start, wait });
    save = () => {};
    app.stop();
  }
  return [...saved.values()];
}

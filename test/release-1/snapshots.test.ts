import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { embed, occupy, startApp, tick } from './embedding';
import { releases, useVersions } from './releases';
import { callRuns, leadershipRuns, machineIn, saveSnapshots } from './saved-runs';

const KEY = { key: 'k' };
const POOL = { pool: 'k', size: 1 };

/** Rows for `test.each`: a title and the subject. */
const titled = (subjects) =>
  subjects.map((subject) => {
    const { machine, target, protocol, embedded } = subject;
    return [`${machine} by ${Object.keys(target)[0]}, ${protocol}, ${embedded ? 'in a parent' : 'alone'}`, subject];
  });

/** Each machine alone and in a parent. */
const subjectsOf = (...subjects) =>
  subjects.flatMap((subject) =>
    [false, true].map((embedded) => ({
      ...subject,
      embedded,
    })),
  );

const calls = ['fast', 'paper'].flatMap((protocol) =>
  subjectsOf(
    { machine: 'electionMachine', target: KEY, protocol, states: ['joining', 'electing'] },
    {
      machine: 'getNameMachine',
      target: POOL,
      protocol,
      states: ['joining', 'collecting', 'spreading', 'competing', 'marking'],
    },
  ),
);

// Only the paper's protocol always confirms a term, so each machine and each kind of target meets it once.
const leaderships = subjectsOf(
  { machine: 'leadershipMachine', target: KEY, protocol: 'fast', states: ['follower', 'resigned.watching'] },
  { machine: 'leadershipMachine', target: POOL, protocol: 'paper', states: ['searching', 'candidate.confirming'] },
  {
    machine: 'whileLeader',
    target: KEY,
    protocol: 'paper',
    states: ['candidate.confirming', 'inOffice.lapsed.leaving'],
  },
  { machine: 'whileLeader', target: POOL, protocol: 'fast', states: ['resigned.idle', 'inOffice.lapsed.waiting'] },
).map((subject) => ({
  ...subject,
  options: { lease: 1000, value: { port: 80 }, month: 'May' },
  states: [
    ...subject.states,
    ...['joining', 'candidate.electing', 'inOffice.holding.leading', 'inOffice.holding.draining'],
    ...['releasing', 'stopped'],
  ],
}));

const pathOf = (value) =>
  typeof value === 'string' ? value : Object.entries(value).map(([name, inner]) => `${name}.${pathOf(inner)}`)[0];

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

describe.each(releases)('the persisted snapshots of $name', (release) => {
  const { old, today } = useVersions(release);

  /** The release's snapshots of a subject that was still going. Those that had ended must stay as they ended. */
  async function unfinished(subject, runs) {
    const saved = await saveSnapshots(old, subject, runs);
    const reached = saved.flatMap(({ snapshot }) => machineIn(snapshot, subject)?.value ?? []).map(pathOf);
    expect(
      subject.states.filter((state) => !reached.includes(state)),
      'states not reached',
    ).toEqual([]);
    for (const { snapshot, label } of saved.filter(({ snapshot }) => snapshot.status !== 'active')) {
      const { status, output } = embed(today, subject, { snapshot }).actor.start().getSnapshot();
      expect({ status, output }, label).toEqual({ status: snapshot.status, output: snapshot.output });
    }
    // XState itself loses a child's end that its parent had yet to hear of.
    return saved.filter(
      ({ snapshot }) => snapshot.status === 'active' && machineIn(snapshot, subject).status === 'active',
    );
  }

  /** Runs `check` on a new cluster of today's. Its `restore` starts an actor from the snapshot. */
  async function withApp(subject, snapshot, check) {
    const app = await startApp(today, subject.protocol);
    let embedding;
    try {
      await check(app, () => {
        embedding = embed(today, subject, { snapshot: structuredClone(snapshot) });
        embedding.actor.start();
        return embedding;
      });
    } finally {
      embedding?.actor.stop();
      app.stop();
    }
  }

  test.each(titled(calls))('%s: wins what is free, and never what is taken', async (_, subject) => {
    const isElection = subject.machine === 'electionMachine';
    const call = isElection ? 'elect' : 'getName';
    const success = isElection ? { won: true, winner: 'p' } : { name: 0 };
    const defeat = isElection ? { output: { won: false, winner: 'rival' } } : { error: { name: 'PoolExhaustedError' } };
    for (const { snapshot, label } of await unfinished(subject, callRuns)) {
      await withApp(subject, snapshot, async (_, restore) => {
        const { actor } = restore();
        await tick(1000);
        expect(actor.getSnapshot().output, label).toEqual(success);
      });
      await withApp(subject, snapshot, async (app, restore) => {
        await Promise.all([app.rival[call](subject.target), tick(1000)]);
        const { actor } = restore();
        await tick(1000);
        expect(actor.getSnapshot(), label).toMatchObject(defeat);
      });
    }
  });

  test.each(titled(leaderships))('%s: waits its turn, and leads with a new token', async (_, subject) => {
    const name = 'pool' in subject.target ? { name: 0 } : {};
    for (const { snapshot, label } of await unfinished(subject, leadershipRuns)) {
      const { standing, token, outcome } = machineIn(snapshot, subject).context;
      await withApp(subject, snapshot, async (app, restore) => {
        const rival = occupy(app, subject.target);
        await tick(300);
        const { actor, heard, jobs } = restore();
        const story = () => heard.filter(({ type }) => type !== 'leadership.changed');
        await tick(300);
        expect(jobs, label).toEqual([]);
        expect(story(), label).toMatchObject(token === null ? [] : [{ type: 'leadership.lost' }]);
        // It was saved on its way out, with an output or an error.
        if (outcome) return expect(actor.getSnapshot(), label).toMatchObject(outcome);

        heard.length = 0;
        rival.release();
        if (!standing) {
          await tick(600);
          expect(story(), label).toEqual([]);
          actor.send({ type: 'campaign' });
        }
        await tick(600);
        const term = { token: rival.token + 1, ...name };
        expect(story(), label).toEqual([{ type: 'leadership.acquired', ...term }]);
        if ('key' in subject.target) {
          const { leader } = heard.findLast(({ type }) => type === 'leadership.changed');
          expect(leader, label).toEqual({ id: 'p', token: term.token, value: { port: 80 } });
        }
        if (subject.machine !== 'whileLeader') return;
        expect(jobs, label).toMatchObject([{ input: { ...term, month: 'May' } }]);
        jobs[0].finish('finished again');
        await tick(100);
        expect(actor.getSnapshot().output, label).toBe('finished again');
      });
    }
  });
});

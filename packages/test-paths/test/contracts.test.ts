import { pick, stream } from '@xstate-elect/simulator/random';
import { outcomesOf, reachesJob, reactionOf } from '@xstate-elect/test-paths/contracts';
import { INITIAL } from '@xstate-elect/test-paths/outcomes';
import { expect, it } from 'vitest';
import { createActor, createMachine, fromPromise } from 'xstate';
import { startCluster, tick } from '../../test-support/cluster';
import { leadershipMachine, stopProcessor, whileLeader } from '../../xstate-elect/src/index';

const shapeOf = ({ type, reason, leader, error }, me) =>
  [type, reason, error?.name, leader === undefined ? '' : leader && (leader.id === me ? 'me' : 'rival')].join(' ');

/** Reads a parent's log as a run of the contract. Returns the outcomes that it is made of, if it is one. */
function readAsContract(log, kind, me, state = INITIAL) {
  if (log.length === 0) return [];
  const child = { id: 'child', kind, input: { key: 'k' }, state, outputs: [undefined] };
  const { type, told, leads, delivered } = log[0];
  // What the real child showed and did when it was told something must be what the contract says of its state.
  if (told && (leads !== (state.phase === 'leading') || delivered !== reachesJob(child, type))) return undefined;
  const rest = told ? log.slice(1) : log;
  for (const outcome of told ? [{ ...reactionOf(child, type), label: type }] : outcomesOf(child, 1)) {
    if (outcome.events.some((one, at) => shapeOf(one, 'me') !== shapeOf(rest[at] ?? {}, me))) continue;
    const later = readAsContract(rest.slice(outcome.events.length), kind, me, outcome.state);
    if (later) return [outcome.label, ...later];
  }
}

it.each(['leadership', 'whileLeader'])('a real %s does all that its paths do, and nothing else', async (kind) => {
  const cluster = await startCluster();
  const random = stream(7, 'faults');
  const met = new Set();
  const deliveries = new Set();
  for (let run = 0; run < 10; run++) {
    const parents = ['x', 'y'].map((id) => {
      const log = [];
      const jobs = [];
      const work = fromPromise(
        ({ signal }) =>
          new Promise((...ends) => {
            jobs.push(ends);
            signal.addEventListener('abort', ends[0]);
          }),
      );
      const heard = [];
      const job = createMachine({
        initial: 'working',
        states: { working: { invoke: { src: work, onDone: 'done' } }, done: { type: 'final' } },
        on: { ping: { actions: () => heard.push('ping') } },
      });
      const processor = cluster.start(id, run === 0 && id === 'x' ? { protocol: 'paper' } : {});
      const note = { actions: ({ event }) => log.push(event) };
      const src = kind === 'leadership' ? leadershipMachine : whileLeader(job);
      const input = { processor, key: `k${run}`, lease: 1000 };
      const machine = createMachine({
        invoke: { id: 'child', src, input, onDone: note, onError: note },
        on: { 'leadership.*': note },
      });
      return { id, log, jobs, heard, processor, actor: createActor(machine).start() };
    });
    for (let move = 0; move < 30; move++) {
      const { id, log, jobs, heard, actor } = pick(random, parents);
      const type = pick(random, [
        'resign',
        'campaign',
        'campaign',
        'cut',
        'heal',
        'heal',
        'end',
        'end',
        'ping',
        'ping',
      ]);
      const { child } = actor.getSnapshot().children;
      if (type === 'cut') cluster.network.partition([id], [...cluster.replicas, id === 'x' ? 'y' : 'x']);
      else if (type === 'heal') cluster.network.heal();
      else if (type === 'end') jobs.at(-1)?.[move % 2]?.(new Error('the job failed'));
      else if (child.getSnapshot().status === 'active') {
        const told = { type, told: true, leads: child.getSnapshot().hasTag('leading') };
        log.push(told);
        child.send({ type });
        if (type === 'ping' && kind === 'whileLeader') {
          told.delivered = heard.pop() === 'ping';
          deliveries.add(told.delivered);
        }
      }
      await tick(pick(random, [3, 30, 1500]));
    }
    cluster.network.heal();
    const stops = parents.map(({ processor }) => stopProcessor(processor));
    await tick(3000);
    await Promise.all(stops);
    for (const { id, log } of parents) {
      const labels = readAsContract(log, kind, id);
      expect(labels, log.map((event) => shapeOf(event, id)).join('\n')).toBeDefined();
      for (const label of labels) met.add(label);
    }
  }
  const all = ['waiting', 'leading', ...(kind === 'whileLeader' ? ['releasing'] : [])].flatMap((phase) =>
    outcomesOf({ id: 'child', kind, input: { key: 'k' }, state: { phase, seesRival: true }, outputs: [1] }, 1),
  );
  expect([...met].sort()).toEqual([...all.map(({ label }) => label), 'resign', 'campaign', 'ping'].sort());
  expect([...deliveries].sort()).toEqual(kind === 'whileLeader' ? [false, true] : []);
});

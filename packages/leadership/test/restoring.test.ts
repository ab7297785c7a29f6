import { expect, test } from 'vitest';
import { createActor } from 'xstate';
import { startCluster, tick } from '../../test-support/cluster';
import { electionMachine, getNameMachine, leadershipMachine } from '../../xstate-elect/src/machines';

function run(machine, options) {
  const actor = createActor(machine, options);
  const saved = [];
  actor.subscribe({ next: () => saved.push(JSON.stringify(actor.getPersistedSnapshot())), error() {} });
  return { actor: actor.start(), saved };
}

test.each([
  ['an election', electionMachine, { key: 'k' }, { won: true, winner: 'p' }],
  ['getName', getNameMachine, { pool: 'k', size: 1 }, { name: 0 }],
])('%s that was saved as it failed begins again when it is restored', async (_, machine, input, output) => {
  const { start, network } = await startCluster();
  start('p');
  network.partition(['p']);
  const { actor, saved } = run(machine, { input: { processor: 'p', ...input } });
  await tick(11_000);
  const snapshot = JSON.parse(saved.at(-1));
  expect([actor.getSnapshot().status, snapshot.value]).toEqual(['error', 'failed']);
  network.heal();
  const restored = run(machine, { snapshot }).actor;
  await tick(100);
  expect(restored.getSnapshot().output).toEqual(output);
});

test('a leadership that was saved as it failed fails again when it is restored', async () => {
  const { start } = await startCluster();
  start('p', { protocol: 'paper' });
  const { actor, saved } = run(leadershipMachine, { input: { processor: 'p', key: 'k' } });
  await tick(1000);
  const snapshot = JSON.parse(saved.at(-1));
  expect([actor.getSnapshot().status, snapshot.value]).toEqual(['error', 'failed']);
  const restored = run(leadershipMachine, { snapshot }).actor;
  await tick(100);
  expect(restored.getSnapshot()).toMatchObject({ status: 'error', error: { name: 'RefusedError' } });
});

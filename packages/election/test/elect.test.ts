import { describe, expect, test } from 'vitest';
import { createActor, setup } from 'xstate';
import { settled, startCluster, tick, until } from '../../test-support/cluster';
import { elect, getName, InvalidInputError, lead, NoQuorumError } from '../../xstate-elect/src/index';
import { electionMachine } from '../../xstate-elect/src/machines';

const winners = (results) => results.filter(({ won }) => won).length;

describe.each(['fast', 'paper'])('under the %s protocol', (protocol) => {
  test('twenty participants who start in the same tick have one winner', async () => {
    const { start } = await startCluster({ protocol, delay: [0, 5] });
    const calls = Array.from({ length: 20 }, (_, index) => elect(start(`p${index}`), { key: 'k' }));
    expect(winners(await settled(Promise.all(calls)))).toBe(1);
  });

  test('200 participants on five replicas, with 20% loss and 20% duplicates, have one winner', async () => {
    const { start } = await startCluster({ protocol, size: 5, delay: [0, 5], loss: 0.2, duplicate: 0.2 });
    const calls = Array.from({ length: 200 }, (_, index) => elect(start(`p${index}`), { key: 'k', timeout: 60_000 }));
    expect(winners(await settled(Promise.all(calls)))).toBe(1);
  });
});

test('odd keys are ordinary keys, and many run at once', async () => {
  const { get, replicas } = await startCluster({ delay: [0, 5], disks: true });
  const keys = ['__proto__', 'constructor', 'a/b', '名前', 'a:b', ' ', '\n', '\ud800', 'winner', 'x'.repeat(1024)];
  const elections = keys.map((key) => Promise.all(replicas.map((id) => elect(get(id), { key }))));
  expect((await settled(Promise.all(elections))).map(winners)).toEqual(keys.map(() => 1));
});

test('elections, pools and leaderships have separate namespaces', async () => {
  const a = (await startCluster()).get('a');
  await settled(getName(a, { pool: 'k', size: 1 }));
  await settled(lead(a, { key: 'k' }, () => {}));
  expect(winners(await settled(Promise.all(['k', '0:k'].map((key) => elect(a, { key })))))).toBe(2);
});

test.each([
  [{ key: '' }, 'the key must be non-empty text'],
  [undefined, 'the key must be non-empty text'],
  [{ key: 'x'.repeat(1025) }, 'the key is longer than the limit of 1024 characters'],
  [{ key: 'k', timeout: -1 }, 'the timeout must be from 0 to 2147483647 ms'],
])('bad input is refused by name: %#', async (options, message) => {
  const { get } = await startCluster();
  await expect(elect(get('a'), options)).rejects.toEqual(new InvalidInputError(message));
});

describe('in an ordinary machine', () => {
  const migration = setup({ actors: { election: electionMachine } }).createMachine({
    context: ({ input }) => input,
    initial: 'electing',
    states: {
      electing: {
        invoke: {
          src: 'election',
          input: ({ context }) => ({ processor: context.processor, key: 'migration' }),
          onDone: [{ guard: ({ event }) => event.output.won, target: 'migrating' }, { target: 'skipping' }],
          onError: [
            { guard: ({ event }) => event.error instanceof NoQuorumError, target: 'unsure' },
            { target: 'broken' },
          ],
        },
      },
      migrating: {},
      skipping: {},
      unsure: {},
      broken: {},
    },
  });
  const embed = (processor) => createActor(migration, { input: { processor } }).start();
  const stateOf = (actor) => actor.getSnapshot().value;

  test('one of three copies wins', async () => {
    const { get, replicas } = await startCluster();
    const copies = replicas.map((id) => embed(get(id)));
    await until(() => !copies.map(stateOf).includes('electing'));
    expect(copies.map(stateOf).sort()).toEqual(['migrating', 'skipping', 'skipping']);
  });

  test('no quorum and an unknown processor reach onError', async () => {
    const { network } = await startCluster();
    network.partition(['a']);
    const copies = ['a', 'nobody'].map(embed);
    await tick(10_001);
    expect(copies.map(stateOf)).toEqual(['unsure', 'broken']);
  });

  test('a snapshot that is restored twice does not run its ticket twice', async () => {
    await startCluster();
    const original = embed('a');
    const snapshot = JSON.stringify(original.getPersistedSnapshot());
    const copies = [original, ...[1, 2].map(() => createActor(migration, { snapshot: JSON.parse(snapshot) }).start())];
    await until(() => !copies.map(stateOf).includes('electing'));
    expect(copies.map(stateOf).sort()).toEqual(['migrating', 'skipping', 'skipping']);
  });
});

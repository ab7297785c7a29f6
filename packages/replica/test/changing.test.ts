import { elect } from '@xstate-elect/election';
import { leadershipMachine } from '@xstate-elect/leadership';
import {
  changeReplicas,
  readCluster,
  recoverCluster,
  runtimeOf,
  stopProcessor,
  whenReady,
} from '@xstate-elect/processor';
import { expect, test } from 'vitest';
import { createActor } from 'xstate';
import { joined, leadOn, listed, pass, settled, setUp, votersOf } from './changing-rig';

test('a list is replaced whole, and its leases and elections carry on', async () => {
  const { all, guest, newcomer, start, replicas } = await listed();
  const terms = leadOn(guest, 'job');
  expect((await settled(elect(guest, { key: 'once' }))).won).toBe(true);
  for (const id of 'def') newcomer(id);
  const changed = await settled(changeReplicas(guest, { add: ['d', 'e', 'f'], remove: replicas }));
  expect(changed).toEqual({ epoch: 1, voters: ['d', 'e', 'f'] });
  const late = start('late', { replicas });
  expect((await settled(elect(late, { key: 'once' }))).won).toBe(false);
  for (const id of replicas) all.get(id).stop();
  await pass(20_000);
  expect(terms.map(({ signal }) => signal.aborted)).toEqual([false]);
  expect(late.getSnapshot().context.replicas).toEqual(['d', 'e', 'f']);
});

test('a newcomer pulls nothing more until the members that stay have resumed', async () => {
  const { guest, newcomer, faults, events } = await listed();
  newcomer('d');
  let votersAtFirstPull;
  faults.isLost = (from, _to, { body }) => {
    const isMerging = from === 'd' && body?.op === 'pull' && !body.isAhead;
    if (isMerging) votersAtFirstPull ??= events.filter(({ type }) => type === 'seat.taken').map(({ by }) => by);
    return false;
  };
  await settled(changeReplicas(guest, { add: ['d'], remove: ['a'] }));
  await pass(50);
  expect(votersAtFirstPull.sort()).toEqual(['b', 'c']);
});

test('a newcomer takes its seat soon though a member that was to stay dies as it is sealed', async () => {
  const { guest, newcomer, faults, events } = await listed();
  newcomer('d');
  faults.isLost = (from, to) => (from === 'c' || to === 'c') && runtimeOf(guest).replicas.epoch > 0;
  await settled(changeReplicas(guest, { add: ['d'], remove: ['a'] }), 1000);
  expect(events.filter(({ type }) => type === 'seat.taken').map(({ by }) => by)).toEqual(['b', 'd']);
});

test('a newcomer does not wait for members that it could not copy from, since the others may yet die', async () => {
  const { all, guest, newcomer, network, events } = await listed();
  const terms = leadOn(guest, 'job');
  newcomer('d');
  await pass(100);
  network.partition(['b']);
  const change = changeReplicas(guest, { add: ['d'], remove: ['a'] });
  for (let waited = 0; waited < 5000 && runtimeOf(guest).replicas.epoch === 0; waited += 10) await pass(10);
  await pass(100);
  all.get('c').stop();
  network.heal();
  await settled(change, 2000);
  await pass(2000);
  expect(events.filter(({ type }) => type === 'seat.taken').map(({ by }) => by)).toEqual(['c', 'd', 'b']);
  expect(terms.map(({ signal }) => signal.aborted)).toEqual([false]);
});

test('a change of the list sends no event to a machine that leads, and a follower still hears of its release', async () => {
  const { guest, newcomer, start, replicas } = await listed();
  const seen = [];
  const inspect = ({ type, event }) => type === '@xstate.event' && seen.push(event.type);
  const leader = createActor(leadershipMachine, { input: { processor: guest, key: 'job' }, inspect }).start();
  await pass(100);
  const terms = leadOn(start('waiter', { replicas }), 'job');
  for (const id of 'def') newcomer(id);
  await pass(100);
  await settled(changeReplicas(guest, { add: ['d', 'e', 'f'], remove: replicas }));
  await pass(100);
  expect(seen.filter((type) => type.startsWith('processor.'))).toEqual(['processor.attached']);
  expect(terms).toEqual([]);
  leader.send({ type: 'resign' });
  await pass(100);
  expect(terms).toHaveLength(1);
});

test('a change that would leave no live quorum is refused, and so is a newcomer that is not there', async () => {
  const { all, guest } = await listed();
  all.get('c').stop();
  await expect(settled(changeReplicas(guest, { remove: ['a'] }))).rejects.toThrow(
    'the change would leave no live quorum: 1 of 2 replicas would be up, and 2 are needed (no answer from "c")',
  );
  await expect(settled(changeReplicas(guest, { add: ['d'] }))).rejects.toThrow('"d" cannot be added');
  await expect(settled(changeReplicas(guest, { remove: ['x'] }))).rejects.toThrow('"x" is not in the list');
  expect(await settled(changeReplicas(guest, { remove: ['c'] }))).toEqual({ epoch: 1, voters: ['a', 'b'] });
});

test('two changes at once are both made, one after the other, or one is refused', async () => {
  const { guest, newcomer, all } = await listed();
  for (const id of 'de') newcomer(id);
  const both = [changeReplicas(guest, { add: ['d'] }), changeReplicas(all.get('a'), { add: ['e'] })];
  const results = await settled(Promise.allSettled(both));
  const added = ['d', 'e'].filter((_, at) => results[at].status === 'fulfilled');
  expect(added).not.toEqual([]);
  expect(await votersOf(guest)).toEqual(['a', 'b', 'c', ...added]);
});

test('six empty copies found one cluster, with three voters and three spares', async () => {
  const { all, guest } = await joined(6);
  await pass(2000);
  expect(new Set([...all.values()].map((one) => one.getSnapshot().context.cluster)).size).toBe(1);
  expect(await settled(readCluster(guest))).toMatchObject({
    epoch: 1,
    voters: ['p0', 'p1', 'p2'],
    spares: ['p3', 'p4', 'p5'],
    tolerates: 1,
  });
});

test('a lease outlasts rolling deploys', async () => {
  const { all, guest, copy, events } = await joined();
  const terms = leadOn(guest, 'job');
  for (let at = 0; at < 9; at++) {
    await settled(whenReady(copy(`p${at + 3}`)));
    await settled(stopProcessor(all.get(`p${at}`)), 1000);
  }
  await pass(10_000);
  expect(await votersOf(guest)).toEqual(['p10', 'p11', 'p9']);
  expect(terms.map(({ signal }) => signal.aborted)).toEqual([false]);
  expect(events.filter(({ type }) => /refused|dropped|failed|lost/.test(type))).toEqual([]);
});

test('a silent voter is replaced after 15 s, and with no spare the list shrinks', async () => {
  const { all, guest } = await joined(4);
  all.get('p0').stop();
  await pass(12_000);
  expect(await votersOf(guest)).toEqual(['p0', 'p1', 'p2']);
  await pass(4000);
  expect(await votersOf(guest)).toEqual(['p1', 'p2', 'p3']);
  await settled(stopProcessor(all.get('p1')), 4000);
  await settled(stopProcessor(all.get('p2')), 4000);
  expect(await votersOf(guest)).toEqual(['p3']);
  await settled(stopProcessor(all.get('p3')), 100);
});

test('a guest finds the cluster that is founded after all copies have stopped, and its token rises', async () => {
  const { all, guest, copy } = await joined();
  const terms = leadOn(guest, 'job');
  await pass(1000);
  await settled(Promise.all([0, 1, 2].map((at) => stopProcessor(all.get(`p${at}`)))), 4000);
  for (const id of 'xyz') copy(id);
  await pass(20_000);
  expect(terms.map(({ signal }) => signal.aborted)).toEqual([true, false]);
  expect(terms[1].token).toBeGreaterThan(terms[0].token);
});

test('a lost majority is recovered only by hand, with what the survivor holds', async () => {
  const { all, guest, copy, start } = await joined();
  await settled(elect(guest, { key: 'once' }));
  await expect(settled(recoverCluster(guest))).rejects.toThrow('there is nothing to recover');
  for (const id of ['p0', 'p1']) all.get(id).stop();
  for (const id of 'xyz') copy(id);
  await pass(30_000);
  expect((await settled(readCluster(guest))).tolerates).toBe(-1);
  const began = Date.now();
  const recovery = await settled(recoverCluster(start('operator', { join: ['app'] })));
  expect(recovery).toMatchObject({ voters: ['p2'], lost: ['p0', 'p1'], hasState: true, wait: 5000 });
  expect(Date.now() - began).toBeGreaterThanOrEqual(5000);
  await pass(5000);
  expect(await votersOf(guest)).toHaveLength(3);
  expect((await settled(elect(guest, { key: 'once' }))).won).toBe(false);
});

test('a member that missed a whole list counts towards sealing it', async () => {
  const { network, all, guest, newcomer } = await listed();
  await settled(elect(guest, { key: 'once' }));
  for (const id of 'de') newcomer(id);
  network.partition(['c']);
  await settled(changeReplicas(guest, { add: ['d'], remove: ['b'] }));
  // a goes as soon as it has accepted the next list, so only d has the state, and only with c is that a quorum.
  const { lists } = runtimeOf(guest);
  const adopt = lists.adopt.bind(lists);
  lists.adopt = (roster) => {
    all.get('a').stop();
    adopt(roster);
  };
  const change = changeReplicas(guest, { add: ['e'], remove: ['a'] });
  await pass(5000);
  expect(await settled(readCluster(guest))).toMatchObject({ epoch: 2, tolerates: -2 });
  network.heal();
  await settled(change);
  expect((await settled(elect(guest, { key: 'once' }))).won).toBe(false);
});

test('a wiped replica that founds a cluster with a list that is out of date is stopped', async () => {
  const { all, start } = setUp();
  start('a', { replicas: ['a'] });
  for (const id of 'de') start(id, { join: ['a'], address: id });
  await settled(changeReplicas(all.get('a'), { add: ['d', 'e'] }));
  all.get('a').stop();
  const again = start('a', { replicas: ['a'] });
  await pass(2000);
  expect(again.getSnapshot().context.problem).toContain('this replica has founded a second cluster');
});

test('a call that finds no cluster says why', async () => {
  const { copy, start } = setUp();
  const failure = (processor) => settled(elect(processor, { key: 'once' })).catch(({ message }) => message);
  expect(await failure(copy('p0'))).toContain('a new cluster needs 3 copies behind join');
  expect(await failure(start('guest', { join: ['app'] }))).toContain('this processor has no address');
});

test('join takes several names in one text, and options that cannot work are named', async () => {
  const { start } = await listed();
  await settled(whenReady(start('d', { join: ['gone, b'] })));
  expect(() => start('e', { address: 'e' })).toThrow('a processor with an address needs join too');
  expect(() => start('e', { join: ['a'], voters: '3' })).toThrow('from 1 to 256, not text');
});

import { elect } from '@xstate-elect/election';
import { lead } from '@xstate-elect/leadership';
import { changeReplicas, readCluster, recoverCluster, stopProcessor, whenReady } from '@xstate-elect/processor';
import { expect, test } from 'vitest';
import { joined, leadOn, listed, newDisk, pass, settled, setUp, votersOf } from './changing-rig';

const isPull = ({ body }) => body?.op === 'pull';
const isMerge = (message) => isPull(message) && !message.body.isAhead;

test('a newcomer that reaches only one sealed replica takes its state once that votes', async () => {
  const { all, guest, faults, start } = await listed();
  const options = { join: ['a'], address: 'd', storage: newDisk() };
  start('d', options);
  faults.isLost = (_from, _to, message) => isMerge(message);
  const change = changeReplicas(guest, { add: ['d'], remove: ['c'] });
  await pass(1000);
  all.get('d').stop();
  faults.isLost = (from, to, message) => isMerge(message) && !(from === 'd' && to === 'a');
  start('d', options);
  await pass(1000);
  faults.isLost = (from, to, message) => isMerge(message) && from === 'd' && to !== 'a';
  await settled(change);
  all.get('b').stop();
  await pass(1000);
  expect(await settled(readCluster(guest))).toMatchObject({ epoch: 1, tolerates: 0 });
});

test('a voter whose disk hangs does not hold up the replacement of another', async () => {
  const { all, copy, start } = setUp();
  const disks = [0, 1, 2, 3].map(newDisk);
  for (const [at, storage] of disks.entries()) copy(`p${at}`, { storage });
  const guest = start('guest', { join: ['app'] });
  await settled(Promise.all([...all.values()].map(whenReady)));
  disks[2].isHung = true;
  await settled(stopProcessor(all.get('p0')), 20_000);
  expect(await votersOf(guest)).toEqual(['p1', 'p2', 'p3']);
});

test('a spare that cannot copy is passed over', async () => {
  const { all, guest, faults, copy, events } = await joined(4);
  faults.isLost = (from, _to, message) => from === 'p4' && isPull(message);
  await settled(whenReady(copy('p4')));
  await settled(stopProcessor(all.get('p0')), 20_000);
  expect(await votersOf(guest)).toEqual(['p1', 'p2', 'p3']);
  expect(events.find(({ type }) => type === 'change.refused').reason).toContain('its copy has stopped');
});

test('copies that want different numbers of voters settle on one list', async () => {
  const { all, guest, copy } = await joined();
  await settled(whenReady(copy('m', { voters: 5 })));
  await settled(stopProcessor(all.get('p0')));
  copy('a', { voters: 3 });
  await pass(3000);
  const { epoch } = await settled(readCluster(guest));
  await pass(3000);
  expect(await settled(readCluster(guest))).toMatchObject({ epoch });
});

test('a voter of a cluster that is gone does not keep others from the live one', async () => {
  const { all, copy, start, network, events } = setUp();
  const storage = newDisk();
  await settled(Promise.all([copy('x'), copy('y'), copy('z', { storage })].map(whenReady)));
  for (const id of 'xyz') all.get(id).stop();
  await settled(Promise.all([...'abc'].map((id) => whenReady(copy(id)))));
  copy('z', { storage });
  const guest = start('guest', { join: ['app'] });
  const terms = leadOn(guest, 'job');
  await settled(Promise.all([guest, copy('d')].map(whenReady)), 3000);
  network.partition(['guest']);
  await pass(2000);
  network.heal();
  await pass(10_000);
  expect(await votersOf(guest)).toEqual(['a', 'b', 'c']);
  expect(events.findLast(({ by, type }) => by === 'z' && type === 'waiting').reason).toContain('another cluster');
  expect(terms.map(({ signal }) => signal.aborted)).toEqual([false]);
});

test('a copy that was never ready looks again when all that it knew are gone', async () => {
  const { all, faults, copy, network } = await joined();
  all.get('p2').stop();
  faults.isLost = (_from, _to, { body }) => body?.op === 'reserve';
  const wiped = copy('p2');
  await pass(1000);
  network.partition(['p2']);
  for (const id of 'xyz') await settled(whenReady(copy(id)));
  await pass(16_000);
  for (const id of ['p0', 'p1']) await settled(stopProcessor(all.get(id)));
  network.heal();
  await settled(whenReady(wiped), 5000);
});

test('the last voter hands over to a spare that comes while its leader winds down', async () => {
  const { copy, faults } = setUp();
  const old = copy('old', { voters: 1 });
  await settled(elect(old, { key: 'once' }));
  lead(old, { key: 'job' }, () => new Promise((resolve) => setTimeout(resolve, 2000))).catch(() => {});
  await pass(100);
  const stopped = stopProcessor(old);
  await pass(1000);
  faults.isLost = (_from, _to, message) => isPull(message);
  const next = copy('next', { voters: 1 });
  await pass(2000);
  faults.isLost = () => false;
  await settled(stopped);
  expect((await settled(elect(next, { key: 'once' }), 5000)).won).toBe(false);
});

test('a wiped replica with a list that is out of date is told the list by its peers', async () => {
  const { all, guest, start, replicas } = await listed();
  const disks = { d: newDisk(), e: newDisk() };
  for (const id of 'de') start(id, { join: ['a'], address: id, storage: disks[id] });
  await settled(changeReplicas(guest, { add: ['d', 'e'], remove: ['b', 'c'] }));
  await pass(100);
  for (const id of 'bcde') all.get(id).stop();
  for (const id of 'de') start(id, { replicas: ['a', 'd', 'e'], storage: disks[id] });
  await pass(3000);
  all.get('a').stop();
  await settled(whenReady(start('a', { replicas })), 5000);
});

test('a stopping voter outwaits a pause of the only other one', async () => {
  const { all, guest, faults } = await joined();
  await settled(stopProcessor(all.get('p0')));
  await pass(2000);
  faults.isLost = (from, to) => from === 'p2' || to === 'p2';
  const stopped = stopProcessor(all.get('p1'));
  await pass(4000);
  faults.isLost = () => false;
  await settled(stopped);
  expect(await votersOf(guest)).toEqual(['p2']);
});

test('an old disk is kept while no later list votes, so that the cluster can be recovered from it', async () => {
  const { all, start } = setUp();
  const options = { replicas: ['a', 'b', 'c'], storage: newDisk() };
  for (const id of 'ab') start(id, { replicas: options.replicas });
  await settled(elect(start('c', options), { key: 'once' }));
  const guest = start('guest', { replicas: options.replicas });
  all.get('c').stop();
  for (const id of 'de') start(id, { join: ['a'], address: id });
  await settled(changeReplicas(guest, { add: ['d'], remove: ['c'] }));
  await settled(changeReplicas(guest, { add: ['e'], remove: ['b'] }));
  await pass(100);
  for (const id of 'ade') all.get(id).stop();
  start('c', options);
  const operator = start('operator', { join: ['b', 'c'] });
  expect(await settled(recoverCluster(operator))).toMatchObject({ voters: ['c'], hasState: true });
  expect((await settled(elect(operator, { key: 'once' }))).won).toBe(false);
});

test('a change that can still finish is not recovered from', async () => {
  const { guest, faults, newcomer, replicas } = await listed();
  for (const id of 'def') newcomer(id);
  faults.isLost = (_from, _to, message) => isMerge(message);
  const change = changeReplicas(guest, { add: ['d', 'e', 'f'], remove: replicas });
  await pass(1000);
  await expect(settled(recoverCluster(guest, { isDryRun: true }))).rejects.toThrow('can still finish');
  faults.isLost = () => false;
  await settled(change);
});

test('the last voter outwaits a pause of the only spare', async () => {
  const { copy, faults } = setUp();
  const old = copy('old', { voters: 1 });
  await settled(elect(old, { key: 'once' }));
  const next = copy('next', { voters: 1 });
  await settled(whenReady(next));
  faults.isLost = (from, to) => from !== to;
  const stopped = stopProcessor(old);
  await pass(7000);
  faults.isLost = () => false;
  await settled(stopped, 3000);
  expect((await settled(elect(next, { key: 'once' }), 5000)).won).toBe(false);
});

test('a member that has erased an old state still reaches the replicas that have left', async () => {
  const { network, guest, newcomer, faults, events } = await listed();
  for (const id of 'de') newcomer(id);
  network.partition(['c']);
  await settled(changeReplicas(guest, { add: ['d'], remove: ['b'] }));
  faults.isLost = (from, to, message) => isMerge(message) && !(from === 'c' && to === 'a');
  changeReplicas(guest, { add: ['e'], remove: ['a'] }).catch(() => {});
  await pass(4000);
  network.heal();
  await pass(2000);
  expect(events).toContainEqual({ by: 'c', type: 'seat.taken', epoch: 2 });
});

test('a recovery finishes although a survivor has once been wiped', async () => {
  const { all, start, network } = setUp();
  const replicas = ['a', 'b', 'c', 'd', 'e'];
  for (const id of replicas) start(id, { replicas });
  await settled(elect(all.get('a'), { key: 'once' }));
  // Only d hears of the new life of b, which in a list of the two survivors would stand in the place of e.
  all.get('b').stop();
  network.partition(['e']);
  await settled(whenReady(start('b', { replicas })));
  for (const id of 'abc') all.get(id).stop();
  network.heal();
  const operator = start('operator', { replicas });
  expect(await settled(recoverCluster(operator), 20_000)).toMatchObject({ voters: ['d', 'e'] });
  expect((await settled(elect(operator, { key: 'once' }))).won).toBe(false);
});

test('the old disk of an id that has since voted on a new one copies as a wiped replica does', async () => {
  const { all, start, faults } = setUp();
  const replicas = ['a', 'b', 'c'];
  const oldDisk = newDisk();
  for (const id of replicas) start(id, { replicas, storage: id === 'c' ? oldDisk : undefined });
  const guest = start('guest', { replicas });
  await settled(elect(guest, { key: 'first' }));
  all.get('c').stop();
  await settled(changeReplicas(guest, { remove: ['c'] }));
  start('c', { join: ['a'], address: 'c' });
  await settled(changeReplicas(guest, { add: ['c'] }));
  faults.isLost = (_from, to) => to === 'a';
  await settled(elect(guest, { key: 'once' }));
  all.get('c').stop();
  // The election is now known to b alone, which is out of reach.
  faults.isLost = (from, to) => from === 'b' || to === 'b';
  start('c', { replicas, storage: oldDisk });
  await expect(settled(elect(guest, { key: 'once' }))).rejects.toThrow('no quorum');
  faults.isLost = () => false;
  await settled(whenReady(all.get('c')));
  expect((await settled(elect(guest, { key: 'once' }))).won).toBe(false);
});

test('sealed voters that are stopping outwait a partition from the members of the new list', async () => {
  const { all, faults } = await joined(6);
  await settled(elect(all.get('p3'), { key: 'once' }));
  await pass(3000);
  const isOld = (id) => ['p0', 'p1', 'p2'].includes(id);
  let isSplit = false;
  faults.isLost = (from, to, message) => {
    isSplit ||= message.roster?.members.every(({ id }) => !isOld(id)) ?? false;
    return isSplit && isOld(from) !== isOld(to);
  };
  const stopped = Promise.all(['p0', 'p1', 'p2'].map((id) => stopProcessor(all.get(id))));
  await pass(6000);
  expect(isSplit).toBe(true);
  faults.isLost = () => false;
  await settled(stopped, 5000);
  expect((await settled(elect(all.get('p4'), { key: 'once' }))).won).toBe(false);
});

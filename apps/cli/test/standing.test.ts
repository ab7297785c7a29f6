import { startProcessor } from '@xstate-elect/leadership';
import { readCluster, stopProcessor, whenReady } from '@xstate-elect/processor';
import { memoryNetwork } from '@xstate-elect/transports/memory';
import { expect, it, onTestFinished } from 'vitest';
import { isAtRest } from '../src/serve/standing';

it('a deploy is held while the list is short, a spare is unknown, or a voter hands its seat over', async () => {
  const transport = memoryNetwork().transport;
  function startCopy(id) {
    const copy = startProcessor({ id, address: id, join: ['app'], transport });
    onTestFinished(() => void copy.stop());
    return copy;
  }
  const voters = ['a', 'b', 'c'].map(startCopy);
  await Promise.all(voters.map(whenReady));
  const spare = startCopy('d');
  await whenReady(spare);
  const whole = await readCluster(spare);
  expect([isAtRest(whole, 'd', 3), isAtRest(whole, 'd', 4), isAtRest(whole, 'e', 3)]).toEqual([true, false, false]);

  const stopped = stopProcessor(voters[2]);
  const changing = await readCluster(spare);
  expect(changing.replicas.map(({ state, isLeaving }) => isLeaving ?? state)).toEqual(['voting', 'voting', true]);
  expect(isAtRest(changing, 'd', 3)).toBe(false);
  await stopped;
});

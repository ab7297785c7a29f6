import { expect, test } from 'vitest';
import { settled, startCluster, track } from '../../test-support/cluster';
import { elect, ProcessorStoppedError } from '../../xstate-elect/src/index';

async function burstOf(count) {
  const cluster = await startCluster({ size: 1 });
  const started = [];
  const inspect = ({ type, actorRef }) =>
    type === '@xstate.actor' && actorRef.id === 'election' && started.push(actorRef);
  const processor = cluster.start('p', { inspect });
  return { processor, started, calls: Array.from({ length: count }, (_, n) => elect(processor, { key: `k${n}` })) };
}

test('a burst of elections begins a few at a time, and all are won', async () => {
  const { started, calls } = await burstOf(400);
  expect(started).toHaveLength(256);
  expect((await settled(Promise.all(calls))).filter(({ won }) => won)).toHaveLength(400);
});

test('those that have not begun fail with their processor', async () => {
  const { processor, calls } = await burstOf(300);
  const last = calls.map(track).at(-1);
  processor.stop();
  await settled(Promise.allSettled(calls));
  expect(last.error).toBeInstanceOf(ProcessorStoppedError);
});

import { expect, onTestFinished, test, vi } from 'vitest';
import { track } from '../../test-support/cluster';
import {
  changeReplicas,
  holdName,
  lead,
  memoryNetwork,
  startProcessor,
  stopProcessor,
  watchLeader,
  watchNames,
} from '../../xstate-elect/src/index';
import { embed } from './office';

const replicas = ['a', 'b', 'c'];
/** Far longer than a test, so that only news can tell a follower of a release. */
const lease = 60_000;
const pass = (ms) => vi.advanceTimersByTimeAsync(ms);
const untilAborted = ({ signal }) => new Promise((resolve) => signal.addEventListener('abort', resolve));

/** One processor holds a key and a name, and `follow` starts on another. They are released once no old replica is left. */
async function releaseOnNewList(follow) {
  vi.useFakeTimers();
  const { transport } = memoryNetwork({ delay: 1 });
  const start = (id, options) => {
    const processor = startProcessor({ id, transport, ...options });
    onTestFinished(() => void processor.stop());
    return processor;
  };
  onTestFinished(() => void vi.useRealTimers());
  const [holder, follower] = ['holder', 'follower', ...replicas].map((id) => start(id, { replicas }));
  for (const id of 'def') start(id, { join: ['a'], address: id });
  const holding = new AbortController();
  const { signal } = holding;
  track(lead(holder, { key: 'k', lease, signal }, untilAborted));
  track(holdName(holder, { pool: 'p', size: 1, lease, signal }, untilAborted));
  await pass(1000);
  const isHeld = follow(follower);
  await pass(200);
  track(changeReplicas(holder, { add: ['d', 'e', 'f'], remove: replicas }));
  await pass(2000);
  expect(follower.getSnapshot().context.replicas).toEqual(['d', 'e', 'f']);
  expect(isHeld()).toBe(true);
  holding.abort();
  await pass(200);
  expect(isHeld()).toBe(false);
  track(stopProcessor(follower));
  await pass(2000);
  expect(follower.getSnapshot().status).not.toBe('active');
}

/** Whether the job has yet to start. */
function waiter(call) {
  let isWaiting = true;
  track(call(() => (isWaiting = false)));
  return () => isWaiting;
}

function watcher(watch) {
  let last: unknown;
  watch((seen) => (last = seen));
  return () => [last ?? []].flat().length > 0;
}

test.each(
  Object.entries({
    lead: (processor) => waiter((job) => lead(processor, { key: 'k', lease }, job)),
    holdName: (processor) => waiter((job) => holdName(processor, { pool: 'p', size: 1, lease }, job)),
    watchLeader: (processor) => watcher((listener) => watchLeader(processor, { key: 'k' }, listener)),
    watchNames: (processor) => watcher((listener) => watchNames(processor, { pool: 'p' }, listener)),
    'a leadership that has resigned': (processor) => {
      const { child, leader } = embed({ processor });
      child.send({ type: 'resign' });
      return () => !!leader();
    },
  }),
)('%s hears of a release from the replicas of a new list', (_, follow) => releaseOnNewList(follow));

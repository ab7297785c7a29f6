import { expect, onTestFinished, test } from 'vitest';
import { lead, memoryNetwork, startProcessor } from '../src/index';

const LEASE = 1000;

test('on the real clock, the first isLeader() after three leases of a blocked event loop is false', async () => {
  const processor = startProcessor({ id: 'a', replicas: ['a'], transport: memoryNetwork().transport });
  onTestFinished(() => void processor.stop());
  const losses = [];
  processor.on('leadership.lost', ({ token, reason }) => losses.push(`${token} ${reason}`));
  const answers = [];
  const last = await lead(processor, { key: 'k', lease: LEASE }, ({ token, isLeader }) => {
    if (answers.length > 0) return token;
    answers.push(isLeader());
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3 * LEASE);
    answers.push(isLeader());
    return 'too late';
  });
  expect({ answers, last, losses }).toEqual({ answers: [true, false], last: 2, losses: ['1 expired', '2 resigned'] });
});

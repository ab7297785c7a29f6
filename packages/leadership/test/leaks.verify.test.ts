import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';

test('ten thousand start and stop cycles leave no listener, timer or memory, and Node exits by itself', async () => {
  const program = ['--expose-gc', '--import', 'tsx', `${import.meta.dirname}/cycles.ts`];
  const { bytesPerCycle, ...left } = JSON.parse((await promisify(execFile)(process.execPath, program)).stdout);
  expect(left).toEqual({ timers: 0, listeners: 0 });
  // One leaked actor would be thousands. The rest is compiled code.
  expect(bytesPerCycle).toBeLessThan(150);
}, 300_000);

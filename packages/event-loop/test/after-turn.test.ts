import { expect, it } from 'vitest';
import { afterTurn } from '../src/index';

it('runs tasks in order, after the microtasks of this turn', async () => {
  const order = [];
  afterTurn(() => order.push('first'));
  afterTurn(() => order.push('second'));
  for (let count = 0; count < 100; count++) await Promise.resolve();
  order.push('microtasks');
  await new Promise(afterTurn);
  expect(order).toEqual(['microtasks', 'first', 'second']);
});

it('lets the event loop turn between a task and one that it adds', async () => {
  let turned = false;
  await new Promise(afterTurn);
  setImmediate(() => {
    turned = true;
  });
  for (const _ of [1, 2]) await new Promise(afterTurn);
  expect(turned).toBe(true);
});

import { checkDatabase } from '@xstate-elect/databases/conformance';
import { World } from '@xstate-elect/simulator';
import { expect, it, onTestFinished } from 'vitest';
import { HARD_STATES } from '../src/databases/faults';
import { describeRun, runOnDatabase } from '../src/databases/schedule';
import { SimulatedDatabase } from '../src/databases/server';

it('has a simulated database that conforms', async () => {
  const world = new World({ replicas: 1 });
  const database = new SimulatedDatabase(world);
  database.epoch = Date.now();
  const ticker = setInterval(() => world.advance(10), 1);
  onTestFinished(() => {
    clearInterval(ticker);
    world.stop();
  });
  const client = { id: 'client', inTurn: (task) => task() };
  await expect(checkDatabase((namespace) => database.connect(client, namespace))).resolves.toBeUndefined();
});

it('breaks no rule in 200 schedules on a database, which reach every hard state', () => {
  const results = Array.from({ length: 200 }, (_, index) => runOnDatabase(index + 1));
  expect(results.filter(({ violations }) => violations.length > 0).map(describeRun)).toEqual([]);
  expect(new Set(results.flatMap(({ seen }) => seen))).toEqual(new Set(HARD_STATES));
});

it('replays a seed', () => {
  expect(runOnDatabase(7)).toEqual(runOnDatabase(7));
});

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { installedPackage, run } from './installed';

const PROGRAM = `
import { createRequire } from 'node:module';
import * as esm from 'xstate-elect';
const require = createRequire(import.meta.url);
const cjs = require('xstate-elect');
const { createActor, createMachine, fromPromise, toPromise } = require('xstate');

const processor = esm.startProcessor({ id: 'a', replicas: ['a'], transport: cjs.memoryNetwork().transport });
await cjs.whenReady(processor);
const job = cjs.whileLeader(fromPromise(async ({ input }) => input.token));
const leader = new Promise((resolve) => cjs.watchLeader(processor, { key: 'k' }, (one) => one && resolve(one.id)));
const shared = cjs.singleton(createMachine({ initial: 'shut', states: { shut: { on: { open: 'ajar' } }, ajar: {} } }));
const results = [
  (await cjs.elect(processor, { key: 'k' })).won,
  await cjs.lead(processor, { key: 'k' }, ({ token }) => leader.then(() => token)),
  await toPromise(createActor(job, { input: { processor: 'a', key: 'k' } }).start()),
  await leader,
  (await esm.ask(createActor(shared, { input: { processor, key: 's' } }).start(), { type: 'open' })).value,
];
await cjs.stopProcessor(processor);
const error = await cjs.elect(processor, { key: 'k' }).catch((error) => error);
class Mine extends cjs.ProcessorStoppedError {}
const classes = [cjs.ProcessorStoppedError, cjs.ElectError, esm.ProcessorStoppedError, cjs.NoQuorumError, Mine];
const lookAlike = Object.assign(new Error(), { name: 'ProcessorStoppedError' });
console.log(JSON.stringify({
  areTwo: esm.ElectError !== cjs.ElectError,
  results,
  kinds: classes.map((kind) => error instanceof kind),
  others: [lookAlike, null, 'text', new Mine('a')].map((value) => value instanceof esm.ProcessorStoppedError),
}));
`;

it('calls, text ids and instanceof work between the ESM and the CommonJS copy', { timeout: 600_000 }, async () => {
  const folder = await installedPackage();
  writeFileSync(join(folder, 'two-copies.js'), PROGRAM);
  const { stdout } = await run(folder, process.execPath, ['two-copies.js']);
  expect(JSON.parse(stdout)).toEqual({
    areTwo: true,
    results: [true, 1, 2, 'a', 'ajar'],
    kinds: [true, true, true, false, false],
    others: [false, false, false, true],
  });
});

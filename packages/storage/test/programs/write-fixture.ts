import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  elect,
  getName,
  holdName,
  lead,
  memoryNetwork,
  startProcessor,
  whenReady,
} from '../../../xstate-elect/src/index';
import { fileStorage } from '../../src/index';

// Writes the data directories of a cluster that holds every kind of register, and then crashes.
// Usage: npx tsx packages/storage/test/programs/write-fixture.ts packages/storage/test/fixtures/format-2

const root = process.argv[2];
if (!root) throw new Error('name the folder to write');
const replicas = ['a', 'b', 'c'];
const network = memoryNetwork({ delay: [1, 6], seed: 1 });
const { transport } = network;
const logOf = (id) => join(root, id, 'replica.log');
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

for (const id of replicas) rmSync(join(root, id), { recursive: true, force: true });
const servers = replicas.map((id) =>
  startProcessor({ id, replicas, transport, storage: fileStorage(join(root, id)), forgetAfter: 1000 }),
);
const guests = ['g1', 'g2', 'g3', 'g4'].map((id) => startProcessor({ id, replicas, transport }));
const [guest] = guests;
await Promise.all([...servers, ...guests].map(whenReady));

await elect(guest, { key: 'decided 名前 \ud800' });
await getName(guest, { pool: 'ids', size: 1 });
for (let term = 1; term <= 3; term++) {
  await lead(guest, { key: 'forgotten' }, () => {});
  await pause(50);
}
await pause(2500);
const hold = (call, what) =>
  new Promise((held) => call(guest, { ...what, lease: 1000 }, () => new Promise(held)).catch(() => {}));
await hold(lead, { key: 'held' });
await hold(holdName, { pool: 'shards', size: 1 });

// Contenders race until a race gets as far as the poison pill, and are stopped there.
const isInRounds = (key) =>
  replicas.every((id) => new RegExp(`"election:${key}",[^\\n]*"pill:1"`).test(readFileSync(logOf(id), 'utf8')));
for (let race = 1, reached = false; !reached; race++) {
  const key = `undecided-${race}`;
  const stop = new AbortController();
  let over = false;
  Promise.allSettled(guests.map((one) => elect(one, { key, signal: stop.signal }))).then(() => (over = true));
  while (!over && !reached) reached = await pause(1).then(() => isInRounds(key));
  stop.abort();
}
await pause(100);
for (const processor of [...servers, ...guests]) processor.stop();

// The zeros at the end are only room for more records.
for (const id of replicas) writeFileSync(logOf(id), readFileSync(logOf(id), 'utf8').replace(/\0+$/, ''));

// Sends a lone replica the requests of 100,000 terms of one key, and prints its size after 1,000 and after all.
// The requests are written out, many to a sync, since a real leader would wait for 200,000 syncs.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fromCallback } from 'xstate';
import { startProcessor, whenReady } from '../../../xstate-elect/src/index';
import { fileStorage } from '../../src/index';

const directory = process.argv[2];
const BATCH = 100;

let deliver;
let hear;
const transport = fromCallback(({ sendBack, receive }) => {
  deliver = sendBack;
  receive(({ message }) => message.type === 'reply' && hear(message.verdict));
});
const replica = startProcessor({ id: 'a', replicas: ['a'], transport, storage: fileStorage(directory) });
await whenReady(replica);

function requestsOf(term) {
  const bid = { term, lease: 5000, ticket: `ticket ${term}` };
  return [
    { op: 'peek', waiting: true },
    { op: 'elect', ...bid, released: 0, slot: 'gate', put: { firsts: [bid.ticket], hopefuls: null }, read: true },
    { op: 'renew', ...bid, holder: { id: 'p' } },
    { op: 'release', term },
  ].map((body) => ({ type: 'request', call: `${term} ${body.op}`, setup: '1 fast a', space: 'lease', key: 'k', body }));
}

let terms = 0;
let granted = 0;
async function sizeAfter(total) {
  while (terms < total) {
    const messages = Array.from({ length: BATCH }, () => requestsOf(++terms)).flat();
    let open = messages.length;
    await new Promise((resolve) => {
      hear = (verdict) => {
        if (verdict === 'ok') granted++;
        if (--open === 0) resolve();
      };
      deliver({ type: 'received', from: 'p', messages });
    });
  }
  globalThis.gc();
  const disk = readdirSync(directory).reduce((sum, name) => sum + statSync(join(directory, name)).size, 0);
  return { heap: process.memoryUsage().heapUsed, disk };
}

const [early, late] = [await sizeAfter(1000), await sizeAfter(100_000)];
replica.stop();
console.log(JSON.stringify({ early, late, granted }));

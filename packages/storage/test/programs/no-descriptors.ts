import { closeSync, openSync, statSync } from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openLog } from './open-log';

// Opens a log while descriptors come free one at a time, and then rewrites it with none to spare.

const taken = [];
function takeAll() {
  try {
    for (;;) taken.push(openSync(devNull, 'r'));
  } catch {
    // None is left.
  }
}

// Node opens these on first use.
for (const stream of [process.stdout, process.stderr]) stream.write('');
takeAll();
const timer = setInterval(() => closeSync(taken.pop()), 100);
const log = await openLog(process.argv[2], 'a');
clearInterval(timer);
takeAll();
const inode = () => statSync(join(process.argv[2], 'replica.log')).ino;
const before = inode();
await log.put(`life ${log.entries.size}`, 'x'.repeat(2e6));
while (inode() === before) await sleep(10);
log.close();

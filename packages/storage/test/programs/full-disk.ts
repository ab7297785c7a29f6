import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { elect, memoryNetwork, startProcessor, whenReady } from '../../../xstate-elect/src/index';
import { fileStorage } from '../../src/index';
import { openLog } from './open-log';

// Runs a lone replica on a small disk until that is full, and prints what became of it.

const disk = process.argv[2];
const directory = join(disk, 'data');
const filler = join(disk, 'filler');
const replica = startProcessor({
  id: 'a',
  replicas: ['a'],
  transport: memoryNetwork().transport,
  storage: fileStorage(directory),
});
const halted = new AbortController();
replica.on('halted', ({ reason }) => halted.abort(reason));
await whenReady(replica);
try {
  writeFileSync(filler, Buffer.alloc(4 << 20));
} catch {}

const won = [];
while (!halted.signal.aborted) {
  const key = `${won.length}`.padEnd(1000, '.');
  await elect(replica, { key, signal: halted.signal }).then(
    () => won.push(key),
    () => {},
  );
}
const afterwards = await elect(replica, { key: 'late', timeout: 200 }).catch((error) => error.name);
replica.stop();
const onFullDisk = await openLog(join(disk, 'other'), 'a').catch((error) => error.message);
rmSync(filler);
const { entries } = await openLog(directory, 'a');
const forgotten = won.filter((key) => !entries.has(`election:${key}`)).length;
console.log(JSON.stringify({ reason: halted.signal.reason, afterwards, onFullDisk, won: won.length, forgotten }));

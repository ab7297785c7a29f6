import { writeSync } from 'node:fs';
import { openLog } from './open-log';

// Counts upwards for ever, with each number under one of a few keys, and prints each once it is durable.

const { entries, put } = await openLog(process.argv[2], 'a');
const ballast = 'x'.repeat(20_000);
for (let count = Math.max(0, ...[...entries.values()].map((value) => value.count)) + 1; ; count++) {
  await put(`key ${count % 7}`, { count, ballast });
  writeSync(1, `${count}\n`);
}

// A voter or a spare, with a disk. It prints a line once it is ready, and stops gracefully on SIGTERM.
import { join } from 'node:path';
import { startProcessor, stopProcessor, whenReady } from '../../../../packages/xstate-elect/src/index';
import { fileStorage } from '../../../../packages/xstate-elect/src/node';
import { addressOf, CONFIGURED, FORGET_AFTER } from './plan';
import { cluster, joining, logEvents, start } from './setup';

const { host, folder } = start;
const shared = { storage: fileStorage(join(folder, host)), forgetAfter: FORGET_AFTER };
const candidate = { ...shared, ...joining, address: addressOf(host), voters: CONFIGURED.length };
// With `join` it has no id but the one on its disk, so a wipe makes it another replica at the same address.
const processor = start.join
  ? startProcessor(candidate)
  : startProcessor({ id: host, ...(CONFIGURED.includes(host) ? { ...shared, ...cluster } : candidate) });

logEvents(processor);
processor.on('failed', () => process.exit(1));
processor.on('halted', () => process.exit(1));
process.on('SIGTERM', () => void stopProcessor(processor).then(() => process.exit(0)));
void whenReady(processor).then(
  () => console.log(JSON.stringify({ id: processor.getSnapshot().context.id })),
  () => undefined,
);

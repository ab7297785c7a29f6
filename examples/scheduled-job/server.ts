import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { lead, ProcessorStoppedError, startProcessor, stopProcessor } from 'xstate-elect';
import { fileStorage, webSocketTransport } from 'xstate-elect/node';

const [id = 'a', folder = '.', ports = '7001,7002,7003'] = process.argv.slice(2);
const [a, b, c] = ports.split(',').map((port) => `ws://127.0.0.1:${port}`);
const PERIOD = 250;

// The file stands for your database: it holds each finished tick, so that the next leader knows where to go on.
const ledger = join(folder, 'ticks.log');
const currentTick = (): number => Math.floor(Date.now() / PERIOD);

function nextTick(): number {
  const last = existsSync(ledger) ? readFileSync(ledger, 'utf8').trimEnd().split('\n').at(-1) : undefined;
  return last ? Number.parseInt(last, 10) + 1 : currentTick();
}

const processor = startProcessor({
  id,
  replicas: { a, b, c },
  transport: webSocketTransport(),
  storage: fileStorage(join(folder, `data-${id}`)),
});
for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => stopProcessor(processor));

try {
  await lead(processor, { key: 'scheduler', lease: 2000 }, async ({ token, signal, isLeader }) => {
    // A tick that fell between two leaders is already due, so it runs at once.
    for (let tick = nextTick(); ; tick++) {
      await sleep(Math.max(0, tick * PERIOD - Date.now()), undefined, { signal });
      if (!isLeader()) return;
      appendFileSync(ledger, `${tick} ${id} ${token}\n`);
      console.log(`tick ${tick} ran on ${id} with token ${token}`);
    }
  });
} catch (error) {
  if (!(error instanceof ProcessorStoppedError)) throw error;
}

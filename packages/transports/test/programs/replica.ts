import { startProcessor, stopProcessor, whenReady } from '../../../xstate-elect/src/index';
import { natsTransport } from '../../../xstate-elect/src/nats';
import { fileStorage, webSocketTransport } from '../../../xstate-elect/src/node';

const { id, replicas, secret, data, servers } = JSON.parse(process.argv[2]);
const storage = data ? fileStorage(data) : undefined;
const transport = servers ? natsTransport({ servers }) : webSocketTransport({ secret });
const processor = startProcessor({ id, replicas, storage, transport });
const reasons = new Set();
processor.on('message.dropped', ({ reason }) => {
  if (!reasons.has(reason)) console.log(reason);
  reasons.add(reason);
});
process.once('SIGTERM', async () => {
  await stopProcessor(processor);
  console.log(`peak ${Math.round(process.resourceUsage().maxRSS / 1024)} MB`);
});
await whenReady(processor);
console.log('ready');

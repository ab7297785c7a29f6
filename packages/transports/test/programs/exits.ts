import process from 'node:process';
import { lead, startProcessor, stopProcessor } from '../../../xstate-elect/src/index';
import { fileStorage, webSocketTransport } from '../../../xstate-elect/src/node';

const { replicas, data } = JSON.parse(process.argv[2]);
const replica = startProcessor({ id: 'a', replicas, transport: webSocketTransport(), storage: fileStorage(data) });
const guest = startProcessor({ replicas, transport: webSocketTransport() });
console.log(await lead(guest, { key: 'k' }, ({ token }) => `token ${token}`));
await stopProcessor(guest);
await stopProcessor(replica);

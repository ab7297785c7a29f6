import { lead, startProcessor, stopProcessor } from '../../../xstate-elect/src/index';
import { natsTransport } from '../../../xstate-elect/src/nats';
import { webSocketTransport } from '../../../xstate-elect/src/node';

// Leads with an hour's lease, resigns and stops. It never calls process.exit.
const { replicas, servers } = JSON.parse(process.argv[2]);
const processor = startProcessor({ replicas, transport: servers ? natsTransport({ servers }) : webSocketTransport() });
await lead(processor, { key: 'k', lease: 3_600_000 }, () => console.log('led'));
await stopProcessor(processor);

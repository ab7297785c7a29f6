import { lead, startProcessor, watchLeader } from '../../../xstate-elect/src/index';
import { natsTransport } from '../../../xstate-elect/src/nats';

// Processors with a NATS connection each, who all try the servers in the order given. Guests stand for leader.
const { ids, replicas, servers, lease } = JSON.parse(process.argv[2]);
const transport = natsTransport({ servers, options: { noRandomize: true } });
for (const id of ids) {
  const processor = startProcessor({ id, replicas, transport });
  processor.on('ready', () => console.log(`ready ${id}`));
  processor.on('peer.connected', ({ peer }) => console.log(`connected ${id} ${peer}`));
  processor.on('peer.disconnected', ({ peer }) => console.log(`disconnected ${id} ${peer}`));
  if (replicas.includes(id)) continue;
  watchLeader(processor, { key: 'k' }, (leader) => console.log(`sees ${id} ${leader?.token}`));
  lead(processor, { key: 'k', lease }, async ({ token, signal }) => {
    console.log(`leads ${id} ${token}`);
    await new Promise((resolve) => signal.addEventListener('abort', resolve));
    console.log(`lost ${id} ${token}`);
  });
}

import { stopProcessor, whenReady } from '../../../xstate-elect/src/index';
import { joinBank, SHARD_POOL } from './bank';

// A process that hosts accounts. Its arguments are its id and the cluster, as JSON.

const { processor, accounts } = joinBank(process.argv[2], JSON.parse(process.argv[3]), { host: true });

let held = 0;
const isShard = ({ key }) => Number(key === SHARD_POOL);
processor.on('leadership.acquired', (event) => (held += isShard(event)));
processor.on('leadership.lost', (event) => (held -= isShard(event)));

process.on('message', () => process.send(held));
process.on('disconnect', () => process.exit());
process.on('SIGTERM', async () => {
  await accounts.stop();
  await stopProcessor(processor);
  process.exit();
});
whenReady(processor).then(() => process.send('ready'));

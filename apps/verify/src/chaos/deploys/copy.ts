// One copy of a service: it has no id of its own and no disk, and it may host the singleton.
import { createActor } from 'xstate';
import { singleton, stopProcessor } from '../../../../../packages/xstate-elect/src/index';
import { counter, PORT } from './app';
import { obey } from './program';

obey(`ws://${process.argv[2]}:${PORT}`, (processor) => {
  createActor(singleton(counter), { input: { processor, key: 'counter' } }).start();
  process.on('SIGTERM', () => void stopProcessor(processor).then(() => process.exit(0)));
});

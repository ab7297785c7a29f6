import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { memoryNetwork, startProcessor, whenReady } from '../../xstate-elect/src/index';
import { fileStorage } from '../src/index';

/** Three replicas with their data under `root`, and a guest. */
export async function startCluster(root) {
  const replicas = ['a', 'b', 'c'];
  const { transport } = memoryNetwork();
  const start = (id, options = {}) => {
    const storage = id ? fileStorage(join(root, id)) : undefined;
    const processor = startProcessor({ id, replicas, transport, storage, ...options });
    onTestFinished(() => void processor.stop());
    return processor;
  };
  const servers = Object.fromEntries(replicas.map((id) => [id, start(id)]));
  const guest = start();
  await Promise.all([...Object.values(servers), guest].map(whenReady));
  return { servers, guest, start };
}

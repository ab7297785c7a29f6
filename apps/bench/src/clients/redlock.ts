import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redlock } from '@sesamecare-oss/redlock';
import { Redis } from 'ioredis';
import type { Contender } from './contender';

/** Redlock's waiters poll, every 200 ms by default. Here they poll far more often. */
const MOST_BETWEEN_TRIES = 10;

export async function redlockContender(ports: readonly number[]): Promise<Contender> {
  // A dead server fails its commands at once, and the other two decide.
  const options = { enableAutoPipelining: true, enableOfflineQueue: false, maxRetriesPerRequest: 0 };
  const clients = ports.map((port) => new Redis(port, '127.0.0.1', options).on('error', () => {}));
  await Promise.all(clients.map((client) => once(client, 'ready')));
  const redlock = new Redlock(clients, { retryCount: 0 });
  return {
    async take(key, lease, signal) {
      for (;;) {
        const lock = await redlock.acquire([key], lease).catch(() => undefined);
        if (lock) return () => lock.release().catch(() => {});
        await sleep(Math.random() * MOST_BETWEEN_TRIES, undefined, { signal });
      }
    },
  };
}

import { redisAdapter } from '@xstate-elect/databases/adapters/redis';
import { expect, it, onTestFinished, vi } from 'vitest';
import { startRedis } from '../../database-servers/src/index';
import { lacks } from '../../test-support/programs';

it.skipIf(lacks('redis-server'))('closing in the middle of a Redis command leaves no timer running', async () => {
  const { url, stop } = await startRedis();
  onTestFinished(stop);
  const connection = redisAdapter(url)('default');
  // The first read also asks for the server's settings, and the second is answered after that.
  for (const key of ['a', 'b']) await connection.read([key]);
  const [started, cleared] = ['setTimeout', 'clearTimeout'].map((name) => vi.spyOn(globalThis, name));
  onTestFinished(() => void vi.restoreAllMocks());
  const unanswered = connection.read(['c']).catch(() => {});
  connection.close();
  await unanswered;
  const long = started.mock.results.filter((_, at) => started.mock.calls[at][1] > 1000).map(({ value }) => value);
  expect(long).toHaveLength(1);
  expect(cleared.mock.calls.flat()).toContain(long[0]);
});

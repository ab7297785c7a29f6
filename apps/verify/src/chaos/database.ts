import type { DatabaseAdapter } from '@xstate-elect/databases/adapter';
import { postgresAdapter } from '@xstate-elect/databases/adapters/postgres';
import { redisAdapter } from '@xstate-elect/databases/adapters/redis';
import { sqliteAdapter } from '@xstate-elect/databases/adapters/sqlite';

export function adapterAt(url: string): DatabaseAdapter {
  if (url.startsWith('sqlite:')) return sqliteAdapter(url.slice('sqlite:'.length));
  return url.startsWith('redis:') ? redisAdapter(url) : postgresAdapter(url);
}

/** How many of these keys have no row. */
export async function countDeleted(keys: ReadonlySet<string>, url: string): Promise<number> {
  const connection = adapterAt(url)('default');
  let deleted = 0;
  for (const key of keys) if ((await connection.read([`lease/${key}`])).rows.length === 0) deleted++;
  connection.close();
  return deleted;
}
